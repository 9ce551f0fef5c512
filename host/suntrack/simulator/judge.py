"""From a strategy's poses to its light, its electricity and what it uses."""

from collections.abc import Callable

import numpy as np

from suntrack.simulator.activity import activity
from suntrack.simulator.changes import Change, best_changes, dated, in_force
from suntrack.simulator.light import Light, OnPanel
from suntrack.simulator.mean_year import YEAR_DAYS, MeanYear
from suntrack.simulator.outcome import Outcome
from suntrack.simulator.panel import Panel
from suntrack.simulator.power import Consumption, Power, consumption
from suntrack.simulator.rows import Rows, level_rows, rows_for
from suntrack.simulator.strategies import Strategy
from suntrack.simulator.tilts import TiltEnergy, northward
from suntrack.simulator.timeline import Timeline
from suntrack.weather.sun import Floats, chunks

_CHANGES_BY_HAND = 2


class Judge:
    def __init__(self, year: MeanYear, light: Light, power: Power, gcr: float | None) -> None:
        self._year, self._power, self._gcr = year, power, gcr
        pieces = (light.only(part) for part in chunks(len(light.times)))
        self._pieces = [(piece, Panel(piece)) for piece in pieces]

    def outcome(self, strategy: Strategy, timeline: Timeline, fixed: Outcome | None) -> Outcome:
        """`fixed` is None for the fixed panel itself."""
        year, power, (description, settings, motorised) = self._year, self._power, strategy
        months, dc_kwh_per_w, per_w = self._harvest(timeline.collect, rows_for(settings, self._gcr))
        kwh_m2 = float(months.sum())
        fixed_kwh_m2, fixed_per_w = (fixed.kwh_m2, fixed.kwh_per_w) if fixed else (kwh_m2, per_w)
        weight = year.run_weight(timeline.times)
        spent = activity(settings, timeline, weight, year.days) if motorised else None
        used = consumption(power, spent) if spent else Consumption()
        net_kwh = power.panel_w and power.panel_w * per_w - sum(used)
        pan, tilt = timeline.turns()
        return Outcome(
            description,
            settings,
            months.tolist(),
            kwh_m2,
            gain_percent=100 * (kwh_m2 / fixed_kwh_m2 - 1),
            moves=timeline.moves(year),
            pan_travel=float(pan @ weight),
            tilt_travel=float(tilt @ weight),
            used=used,
            break_even_w=sum(used) / (per_w - fixed_per_w) if per_w > fixed_per_w * (1 + 1e-9) else None,
            net_kwh=net_kwh,
            net_gain_percent=power.panel_w and 100 * ((per_w - sum(used) / power.panel_w) / fixed_per_w - 1),
            dc_kwh=power.panel_w and power.panel_w * dc_kwh_per_w,
            kwh_per_w=per_w,
            activity=spent,
        )

    def by_hand(self, energy: TiltEnergy) -> tuple[list[Change], float]:
        """The best dates and tilts, and what each watt of panel delivers with them."""
        changes = best_changes(energy.by_day, _CHANGES_BY_HAND)
        tilt = np.radians(energy.tilts[in_force(changes, YEAR_DAYS)])
        north, up = northward(energy.latitude) * np.sin(tilt), np.cos(tilt)
        _, _, per_w = self._harvest(
            lambda light: light.on_panel(0, north[light.day], up[light.day]), level_rows(self._gcr)
        )
        return dated(changes, energy.tilts), per_w

    def _harvest(self, collect: Callable[[Light], OnPanel], rows: Rows | None) -> tuple[Floats, float, float]:
        """Each month's kWh/m², and the kWh that a watt of panel makes and delivers."""
        months, dc_kwh = np.zeros(12), 0.0
        for light, panel in self._pieces:
            on_panel = collect(light.in_rows(rows))
            months += light.by_month(on_panel.total)
            dc_kwh += panel.dc_kwh(on_panel)
        return months, dc_kwh, self._power.delivered_kwh(float(months.sum()), dc_kwh)
