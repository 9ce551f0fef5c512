"""The groups of options that `simulate` and `schedule` share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

from typer import Argument, Option

from suntrack.commands.options import Latitude, Longitude, SiteName, Zone, chosen_site
from suntrack.sites import Site

if TYPE_CHECKING:
    from suntrack.simulator.horizon import Horizon

SettingsFile = Annotated[
    Path | None,
    Argument(metavar="tracker.toml", help="Your tracker. With no site given, the one in this folder."),
]


class Place(NamedTuple):
    """Place."""

    site: SiteName = None
    lat: Latitude = None
    lon: Longitude = None
    tz: Zone = None

    def chosen(self) -> Site | None:
        return chosen_site(self.site, self.lat, self.lon)


class Surroundings(NamedTuple):
    """Surroundings."""

    horizon: Annotated[
        Path | None, Option(metavar="FILE", help="The skyline: PVGIS's file, or azimuth,elevation rows.")
    ] = None
    albedo: Annotated[
        float, Option(metavar="SHARE", help="What the ground reflects: 0.2 for grass, 0.6 for snow.")
    ] = 0.2
    sky: Annotated[
        Literal["perez", "isotropic"], Option(case_sensitive=False, help="How diffuse light is spread.")
    ] = "perez"

    def skyline(self) -> "Horizon | None":
        from suntrack.simulator import read_horizon

        return None if self.horizon is None else read_horizon(self.horizon)
