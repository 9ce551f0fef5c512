"""PVGIS and NASA POWER as their documentation describes them, on loopback."""

import json
import threading
from contextlib import suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from tests.support.weather_files import sky


class Reply(NamedTuple):
    status: int | None  # None hangs up without a word
    body: str = ""
    headers: tuple = ()
    missing_bytes: int = 0  # promised, and never sent
    delay_s: float = 0


def refusal(message, status=400):
    return Reply(status, json.dumps({"message": message, "status": status}))


class FakeService(ThreadingHTTPServer):
    """Gives `replies` in turn, and the last one from then on. A function among them is given the query."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/api"
        self.replies, self.asked = [Reply(404)], []
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, replies = urlsplit(self.path), self.server.replies
        query = dict(parse_qsl(url.query))
        self.server.asked.append((url.path, query))
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        reply = reply(query) if callable(reply) else reply
        threading.Event().wait(reply.delay_s)
        if reply.status is not None:
            with suppress(ConnectionError):
                self.send_response(reply.status)
                length = len(reply.body.encode()) + reply.missing_bytes
                for header in (*reply.headers, ("Content-Length", length)):
                    self.send_header(*header)
                self.end_headers()
                self.wfile.write(reply.body.encode())

    def log_message(self, *_):
        pass


def power_sky():
    return sky("2023-01-01 00:30", 8760)


@cache
def _power_hours():
    return list(power_sky().index.strftime("%m%d%H"))


def power_year(year, share=lambda month: 1):
    """Turin's clear sky, dimmed to each month's share. A share of None leaves the month missing."""
    shares = [share(int(hour[:2])) for hour in _power_hours()]
    keys = [f"{year}{hour}" for hour in _power_hours()]
    series, units = {"T2M": dict.fromkeys(keys, 12.5), "WS10M": dict.fromkeys(keys, 3.0)}, {}
    for name, column in (("DWN", "ghi"), ("DNI", "dni"), ("DIFF", "dhi")):
        rows = zip(keys, power_sky()[column].tolist(), shares, strict=True)
        series[f"ALLSKY_SFC_SW_{name}"] = {k: -999.0 if s is None else round(v * s, 2) for k, v, s in rows}
        units[f"ALLSKY_SFC_SW_{name}"] = {"units": "Wh/m^2"}
    header = {"api": {"version": "v2.8.0", "name": "POWER Hourly API"}, "fill_value": -999.0}
    content = {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [8.0, 45.0, 250.0]},
        "properties": {"parameter": series},
        "header": header | {"time_standard": "UTC", "start": f"{year}0101", "end": f"{year}1231"},
        "messages": [],
        "parameters": units | {"T2M": {"units": "C"}, "WS10M": {"units": "m/s"}},
    }
    return Reply(200, json.dumps(content))
