"""Asking a web service for JSON: patiently, and within limits of size and time."""

import json
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from time import monotonic, sleep, time
from typing import Any, NamedTuple

import requests
from urllib3.exceptions import HTTPError, ProtocolError, ReadTimeoutError

from suntrack import __version__
from suntrack.errors import SuntrackError
from suntrack.terminal import plain, warn
from suntrack.times import duration
from suntrack.userfiles.text import MEGABYTE

MAX_BYTES = 20 * MEGABYTE  # a year of hours is 1.5
CONNECT_S, SILENCE_S, REPLY_S = 10, 60, 180
PAUSES_S = (1, 2, 4)  # before each further try
LONGEST_PAUSE_S = 60

_BUSY = (408, 429, 500, 502, 503, 504, 529)


class Service(NamedTuple):
    name: str
    address: str  # up to and including /api
    variable: str  # of the environment, which replaces the address

    @property
    def base(self) -> str:
        base = os.environ.get(self.variable, "").strip() or self.address
        if not re.fullmatch(r"(?i)https?://[^\s?#]+", base):
            raise SuntrackError(f"{self.variable} is not an address: write it like {self.address}")
        return base.rstrip("/")


class ServiceError(SuntrackError):
    """No usable reply. The message gives the cause alone."""


class RefusedError(ServiceError):
    """The service will not answer this question, and its own words say why."""


class _PassingError(ServiceError):
    def __init__(self, cause: str, wait_s: float = 0) -> None:
        super().__init__(cause)
        self.wait_s = wait_s


def get_json(service: Service, path: str, query: Mapping[str, str]) -> dict[str, Any]:
    """Tries again while the service is busy or its reply is cut short."""
    pauses = iter(PAUSES_S)
    while True:
        try:
            return _ask(service, path, query)
        except _PassingError as error:
            if error.wait_s > LONGEST_PAUSE_S:
                raise ServiceError(f"{error}, and asks for a wait of {duration(error.wait_s)}") from None
            if (pause_s := next(pauses, None)) is None:
                raise ServiceError(f"{error}, {len(PAUSES_S) + 1} times running") from None
            wait_s = max(pause_s, error.wait_s)
            warn(f"{error}: trying again in {duration(wait_s)}")
            sleep(wait_s)


def _ask(service: Service, path: str, query: Mapping[str, str]) -> dict[str, Any]:
    name, headers = service.name, {"User-Agent": f"suntrack/{__version__}"}
    try:
        with requests.get(
            service.base + path, query, headers=headers, timeout=(CONNECT_S, SILENCE_S), stream=True
        ) as reply:
            if reply.status_code in _BUSY:
                raise _PassingError(f"{name} is busy (HTTP {reply.status_code})", _retry_after_s(reply))
            body = _body(reply, name)
    except (requests.ReadTimeout, ReadTimeoutError):
        raise ServiceError(f"{name} was silent for {duration(SILENCE_S)}") from None
    except requests.exceptions.SSLError:
        raise ServiceError(f"no secure connection to {name} (check the clock, and any proxy)") from None
    except (OSError, HTTPError, ValueError) as error:
        if any(isinstance(cause, ProtocolError) for cause in (error, *error.args)):
            raise _PassingError(f"{name}'s reply was cut short") from None
        raise ServiceError(f"cannot reach {name}, so this computer may be offline") from None
    return _content(body, reply.status_code, name)


def _body(reply: requests.Response, name: str) -> bytes:
    body, deadline = bytearray(), monotonic() + REPLY_S
    while chunk := reply.raw.read1(MEGABYTE, decode_content=True):
        body += chunk
        if len(body) > MAX_BYTES:
            raise ServiceError(f"{name}'s reply is over {MAX_BYTES // MEGABYTE} MB, too much for a year")
        if monotonic() > deadline:
            raise ServiceError(f"{name}'s reply took over {duration(REPLY_S)}")
    return bytes(body)


def _content(body: bytes, status: int, name: str) -> dict[str, Any]:
    content = None
    with suppress(ValueError, RecursionError):
        content = json.loads(body)
    if status != 200:
        if isinstance(content, dict) and (words := _explanation(content)):
            raise RefusedError(f'{name} says "{words}" (HTTP {status})')
        raise ServiceError(f"{name} refused the request (HTTP {status})")
    if isinstance(content, dict):
        return content
    if body.lstrip()[:1] in (b"", b"{"):
        raise _PassingError(f"{name}'s reply was cut short")
    raise ServiceError(f"{name} sent {'a web page' if b'<' in body[:100] else 'something'} in place of data")


def _explanation(content: dict[str, Any]) -> str:
    """PVGIS gives a `message`, and POWER a list of `messages` or a `detail`."""
    words = content.get("message") or content.get("messages") or content.get("detail") or []
    parts = words if isinstance(words, list) else [words]
    return plain(" ".join(str(p.get("msg", p) if isinstance(p, dict) else p) for p in parts)[:200]).strip()


def _retry_after_s(reply: requests.Response) -> float:
    """The header holds seconds, or a date."""
    text = reply.headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]{1,12}(\.[0-9]+)?", text):
        return float(text)
    with suppress(ValueError, OverflowError):
        if moment := parsedate_tz(text):
            return mktime_tz(moment) - time()
    return 0
