"""The report's HTML. Text enters it only through `_tag`, which escapes it."""

import re
from base64 import b64encode
from collections.abc import Iterable, Sequence
from datetime import date, tzinfo
from html import escape
from importlib.resources import files

from suntrack import __version__
from suntrack.report import charts
from suntrack.simulator import Comparison, advice, findings
from suntrack.simulator.findings import kwh, percent
from suntrack.simulator.mean_year import MONTHS
from suntrack.terminal import plain
from suntrack.times import site_zone
from suntrack.weather.series import TYPICAL_YEAR

_HEAD = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="suntrack {__version__}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
"""


class _Html(str):
    """Markup, as opposed to text."""


def render_page(result: Comparison, zone: tzinfo | None = None) -> str:
    weather = result.weather
    answer, *reasons = advice.recommendation(result)
    site = weather.site
    heading = [site.name, " ", _tag("small", site.coordinates)] if site.name else [site.coordinates]
    style = _Html(files(__package__).joinpath("style.css").read_text(encoding="utf-8"))
    body = [
        _tag(
            "header",
            _tag("h1", *heading),
            _tag("p", findings.describe_weather(weather, result.year)),
        ),
        _tag(
            "section",
            _tag("h2", _unbroken(answer)),
            _list(reasons),
            *(_tag("p", f"Warning: {warning}.", class_="warning") for warning in weather.warnings),
            class_="wide answer",
        ),
        _strategies(result),
        *_own_tracker(result),
        _monthly_energy(result),
        _schedules(result),
        *_motion(result, zone or site_zone(site)),
        _section("Assumptions", _list(findings.assumptions(result)), wide=True),
        _tag(
            "footer",
            f"Made by suntrack {__version__}, running the firmware's controller under pvlib's sun.",
            f" Weather data: {weather.credit}" if weather.credit else "",
        ),
    ]
    title = _tag("title", f"Solar tracking at {site.label}")
    return "\n".join([_HEAD + title, _tag("style", style), "<main>", *body, "</main>", "</html>", ""])


def _strategies(result: Comparison) -> _Html:
    most = max(outcome.kwh_m2 for outcome in result.strategies.values())
    fixed = result.strategies["fixed"].kwh_m2
    rows = []
    for name, outcome in result.strategies.items():
        shares = min(outcome.kwh_m2, fixed) / most, max(0, outcome.kwh_m2 - fixed) / most
        bar = _tag("div", *(_tag("i", style=f"width:{share:.2%}") for share in shares), class_="bar")
        label = _Html(_tag("b", name).replace("_", "_<wbr>") + " " + _tag("small", outcome.description) + bar)
        travel = _tag("small", f"{outcome.pan_travel + outcome.tilt_travel:,.0f}°")
        moves = _Html(_tag("span", f"{outcome.moves:,}") + " " + travel)
        row = [label, kwh(outcome.kwh_m2), percent(outcome.gain_percent), moves]
        if outcome.net_kwh is not None and outcome.net_gain_percent is not None:
            net_gain = _tag("small", percent(outcome.net_gain_percent))
            row.append(_Html(_tag("span", kwh(outcome.net_kwh)) + " " + net_gain))
        rows.append(row)
    header = ["Strategy", "kWh/m²", "Gain", "Moves, travel", "Net kWh"][: len(rows[0])]
    note = _tag("p", "Sunlight on the panel. Orange is the gain over the best fixed tilt.")
    return _section("Strategies", note, _table(header, rows, "strategies"), wide=True)


def _own_tracker(result: Comparison) -> list[_Html]:
    losses = [
        (_Html(_tag("span", cause) + " " + _tag("small", remark)), lost, share)
        for cause, lost, share, remark in findings.loss_rows(result)
    ]
    energy = findings.energy_rows(result)
    sections = []
    if losses:
        table = _table(["Cause", "kWh/m²", "Share"], losses)
        sections.append(_section("What your tracker loses", table, wide=not energy))
    if energy:
        sections.append(_section("Its electricity", _table(["Item", "kWh"], energy)))
    if times := findings.time_rows(result):
        sections.append(_section("How it spends its time", _table(["Item", "Time"], times), wide=True))
    return sections


def _monthly_energy(result: Comparison) -> _Html:
    title = "Energy by month"
    rows = [
        [name, *findings.month_cells(result.year, o.monthly_kwh_m2)] for name, o in result.strategies.items()
    ]
    return _section(
        title, _chart(title, charts.as_svg(charts.monthly_energy, result)), _figures("kWh/m²", rows)
    )


def _schedules(result: Comparison) -> _Html:
    title = "Tilt schedules, beside the papers'"
    rows = [[name, *(f"{t:z.0f}°" for t in table)] for name, table in charts.monthly_tables(result).items()]
    notes = [_tag("p", note) for note in findings.missing_months(result.year)]
    chart = _chart(title, charts.as_svg(charts.schedules, result))
    return _section(title, chart, *notes, _figures("Tilt", rows))


def _motion(result: Comparison, zone: tzinfo) -> list[_Html]:
    own = "configured" in result.strategies
    settings = result.strategies["configured" if own else "dual_axis"].settings
    whose = "your mount" if own else "the default pan-tilt mount"
    day = date(TYPICAL_YEAR, 6 if settings["site.latitude"] >= 0 else 12, 21)
    path, angles = "Sun path and reach", f"Axis angles on 21 {MONTHS[day.month - 1]}"
    return [
        _section(
            path,
            _chart(path, charts.as_svg(charts.sun_path, settings, result.horizon)),
            _tag(
                "p",
                f"The sky, with a dot each hour. Shading shows how squarely {whose} can face it.",
                " Grey is behind your horizon." if result.horizon else "",
            ),
        ),
        _section(
            angles,
            _chart(angles, charts.as_svg(charts.axis_angles, settings, day, zone)),
            _tag("p", f"What the controller commands for {whose} on the longest day."),
        ),
    ]


def _section(title: str, *content: _Html, wide: bool = False) -> _Html:
    return _tag("section", _tag("h2", title), *content, class_="wide" if wide else "half")


def _list(sentences: Iterable[str]) -> _Html:
    return _tag("ul", *(_tag("li", _unbroken(sentence)) for sentence in sentences))


def _unbroken(text: str) -> _Html:
    """A line never breaks between a number and its unit."""
    return _Html(re.sub(r"(?<=\d) (?=(W|kWh|h|min|s)\b)", "&nbsp;", escape(plain(text))))


def _chart(title: str, svg: bytes) -> _Html:
    return _tag("img", src="data:image/svg+xml;base64," + b64encode(svg).decode(), alt=f"Chart: {title}")


def _figures(corner: str, rows: Iterable[Sequence[str]]) -> _Html:
    return _tag("details", _tag("summary", "The figures"), _table([corner, *MONTHS], rows, "months"))


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], kind: str = "plain") -> _Html:
    lines = [_tag("tr", *(_tag("th", cell) for cell in header))]
    lines += [_tag("tr", *(_tag("td", cell) for cell in row)) for row in rows]
    return _tag("div", _tag("table", *lines, class_=kind), class_="scroll")


def _tag(name: str, *content: str, **attributes: str) -> _Html:
    start = name + "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    inside = "".join(part if isinstance(part, _Html) else escape(plain(part)) for part in content)
    return _Html(f"<{start}>" if name == "img" else f"<{start}>{inside}</{name}>")
