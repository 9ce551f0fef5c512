import json
import re
from dataclasses import replace
from functools import cache
from html import escape
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest

from suntrack.report import charts
from suntrack.report.page import render_page
from suntrack.simulator import simulate_year
from suntrack.simulator.horizon import Horizon
from suntrack.simulator.reach import aiming_errors
from suntrack.sites import Site
from suntrack.weather import clear_sky
from tests.support.weather_files import own_csv, sky
from tests.support.yields import greensboro, only, tracker
from tools.pictures import CHROMIUM, run_chromium

NAME = "<b>x</b> $x$"
# A frame sets the width exactly; a headless window has a minimum.
MEASURE = """<body><script>
function measure(frame) {
  const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  document.body.append(Object.assign(document.createElement("pre"), {textContent: JSON.stringify({
    width: frame.contentWindow.innerWidth,
    heading: page.querySelector("h1").textContent,
    charts: all("img").filter(image => image.naturalWidth > 0 && image.width > 300).length,
    overflowing: all("html, section, section > .scroll").filter(e => e.scrollWidth > e.clientWidth).length,
  })}));
}
</script>"""


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.texts = [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, text):
        self.texts.append((self.tags[-1] if self.tags else "", text))

    def inside(self, tag):
        return [text for where, text in self.texts if where == tag and text.strip()]


@cache
def html():
    weather = greensboro()
    weather = replace(weather, site=weather.site._replace(name=NAME), source=NAME, warnings=(NAME,))
    settings = tracker(weather.site, power__panel_w=5000, wind__sensor="switch", tracking__tolerance=3)
    return render_page(simulate_year(weather, settings))


def test_the_recommendation_comes_first_and_nothing_is_fetched():
    page = Page(html())
    answer, *sections = page.inside("h2")
    assert re.match(r"Motorise it: on your tracker, a 5,000 W panel nets", answer.replace("\xa0", " "))
    wanted = ["Strategies", "Energy by month", "Tilt schedules", "Sun path", "Axis angles", "Assumptions"]
    assert [title for heading in sections for title in wanted if heading.startswith(title)] == wanted
    assert page.tags.count("img") == 4
    assert all(link.startswith("data:") for link in page.links)
    assert "script" not in page.tags


def test_a_users_text_stays_text():
    assert "<b>x" not in html()
    page = Page(html())
    assert page.inside("h1") == [NAME + " "]
    assert sum(NAME in text for _, text in page.texts) == 4  # the title, the name, the source, the warning


def test_dollar_signs_in_a_chart_are_not_mathematics():
    dollar_glyph = re.compile(rb'href="#DejaVuSans-(24|7)"')
    assert len(dollar_glyph.findall(charts.as_svg(lambda figure: figure.text(0, 0, "$x$")))) == 2


def test_reach_is_the_angle_that_the_limits_leave():
    settings = tracker(Site("", 40, 0), tilt__min=0, tilt__max=60)
    assert aiming_errors(settings, [50, 10, 70], [200, 180, 0]) == pytest.approx([0, 20, 20], abs=1e-4)


@pytest.mark.parametrize(
    ("latitude", "mount"), [(-90, "single_axis"), pytest.param(0, "tilt_only", marks=pytest.mark.soak)]
)
def test_any_site_and_mount_has_a_page(latitude, mount):
    weather = clear_sky(Site("", latitude, 170, 0), step_s=3600)
    settings = tracker(weather.site, mount__type=mount, tracking__mode="monthly")
    page = Page(
        render_page(simulate_year(only(weather, np.arange(72)), settings, horizon=Horizon([0, 180], [0, 15])))
    )
    assert "yours" in page.inside("td")
    assert not any("nan" in text.lower() for text in page.inside("td"))


def test_a_report_replaces_an_earlier_one_but_no_other_file(cli):
    Path("w.csv").write_text(own_csv(sky()), encoding="utf-8")
    command = "simulate", "--lat", "45", "--lon", "8", "--weather", "w.csv", "--json", "--report"
    Path("r.html").write_text(html(), encoding="utf-8")
    assert cli(*command, "r.html").json["strategies"]
    assert "NOT A WHOLE YEAR" in Path("r.html").read_text(encoding="utf-8")
    assert "is not a report" in cli(*command, "w.csv").error
    assert Path("w.csv").read_text(encoding="utf-8") == own_csv(sky())


@pytest.mark.skipif(CHROMIUM is None, reason="needs chromium on PATH")
def test_chromium_shows_it_on_a_phone_and_a_desktop(tmp_path):
    frames = "".join(
        f'<iframe width="{width}" height="900" onload="measure(this)" srcdoc="{escape(html())}"></iframe>'
        for width in (400, 1200)
    )
    (tmp_path / "frames.html").write_text('<meta charset="utf-8">' + MEASURE + frames, encoding="utf-8")
    done = run_chromium("--enable-logging=stderr", "--dump-dom", (tmp_path / "frames.html").as_uri())
    assert [line for line in done.stderr.splitlines() if ":CONSOLE" in line] == []
    seen = sorted(map(json.loads, Page(done.stdout).inside("pre")), key=lambda frame: frame["width"])
    heading = f"{NAME} 36.10°N 79.95°W"
    assert seen == [{"width": w, "heading": heading, "charts": 4, "overflowing": 0} for w in (400, 1200)]
