"""`suntrack sunshine`: monthly irradiation from hours of sunshine."""

from calendar import month_abbr
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from suntrack.commands.options import (
    AsJson,
    DateOrder,
    DecimalMark,
    Encoding,
    Latitude,
    Longitude,
    SiteName,
    chosen_site,
    require_site,
)
from suntrack.errors import SuntrackError
from suntrack.sites import SITES
from suntrack.terminal import print_json, print_table, say, warn
from suntrack.userfiles.spelling import Spelling

if TYPE_CHECKING:
    from suntrack.sunshine.estimate import Month

_DIMMEST_CLEAR_DAY = 0.4  # of the light above the air; kWh taken for MJ gives about 0.2


def sunshine(
    file: Annotated[
        str | None,
        Argument(metavar="RECORD.csv", help="Columns: date or month, sunshine, and for a fit, irradiation."),
    ] = None,
    site: SiteName = None,
    lat: Latitude = None,
    lon: Longitude = None,
    hours: Annotated[
        str | None, Option(metavar="H,H,...", help="Instead of a file: twelve months' hours a day.")
    ] = None,
    totals: Annotated[
        bool, Option("--totals", help="Each month's values are totals, not daily means.")
    ] = False,
    angstrom: Annotated[
        str | None, Option(metavar="A,B", help="Coefficients, or Javadi's: a station, or climate1 to 5.")
    ] = None,
    unit: Annotated[
        Literal["mj", "kwh", "wh", "j/cm2"] | None,
        Option(case_sensitive=False, help="The irradiation's unit, if its heading has none."),
    ] = None,
    date_order: DateOrder = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Estimate irradiation from sunshine hours, or fit the model.

    Ångström's a and b come from --angstrom, else from a fit to the file's irradiation, else from Javadi's
    station at the site, else they are the FAO's 0.25 and 0.5. Only the latitude matters.

    \b
    suntrack sunshine --site yazd --hours 7,8,8,8.5,10,11.5,11,11,10.5,9,8,7
    suntrack sunshine record.csv --lat 33.31
    """
    from suntrack.sunshine import fit_coefficients, monthly_estimates, read_record, yearly_kwh_m2
    from suntrack.sunshine.coefficients import FAO, Coefficients, parse_coefficients, published_coefficients
    from suntrack.sunshine.record import parse_hours

    place = require_site(chosen_site(site, lat, "0" if lat is not None and lon is None else lon))
    chosen = None if angstrom is None else parse_coefficients(angstrom)
    if file is not None and hours is None:
        record = read_record(file, place.latitude, totals, unit, Spelling(encoding, decimal, date_order))
    elif hours is not None and file is None:
        record = parse_hours(hours, place.latitude, totals)
    else:
        raise SuntrackError("give the sunshine one way: as a CSV file, or as twelve numbers after --hours")

    fit = None
    if chosen is None and any(row.measured_mj_m2 is not None for row in record):
        fit = fit_coefficients(place.latitude, record)
        chosen = Coefficients(fit.a, fit.b, f"fitted to {fit.rows} rows")
        if not chosen.is_physical or fit.a + fit.b < _DIMMEST_CLEAR_DAY:
            warn("a + b is usually 0.6 to 0.8, with both positive: check the unit and the latitude")
    if chosen is None and place in SITES.values():  # Kerman in California is not Javadi's
        chosen = published_coefficients(place.name)
    chosen = chosen or FAO
    months = monthly_estimates(place.latitude, record, chosen.a, chosen.b)
    year = yearly_kwh_m2(months)

    if as_json:
        print_json(
            {
                "latitude": place.latitude,
                **chosen._asdict(),
                "fit": fit and fit._asdict(),
                "months": [month._asdict() for month in months],
                "yearly_kwh_m2": year,
            }
        )
        return
    say(f"Latitude {place.latitude:.2f}°: a = {chosen.a:.3f}, b = {chosen.b:.3f} ({chosen.source})")
    if fit:
        say(f"R² of H/H0 on n/N is {fit.r_squared:.3f}, and the RMSE {fit.rmse_mj_m2:.2f} MJ/m² a day.")
    _print_months(months)
    say("Means of a day, on level ground." + ("" if year is None else f" The year has {year:.0f} kWh/m²."))


def _print_months(months: "list[Month]") -> None:
    header = ["Month", "Sunshine h", "Daylight h", "Above air MJ/m²", "MJ/m²", "kWh/m²", "Measured MJ/m²"]
    if all(month.measured_mj_m2 is None for month in months):
        header.pop()
    rows = [
        (month_abbr[month.month], *("-" if x is None else f"{x:.2f}" for x in month[1 : len(header)]))
        for month in months
    ]
    say()
    print_table(header, rows)
    say()
