"""`python -m tools.pictures` remakes the README's picture of a report. It needs Chromium."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pvlib

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

_PICTURE = Path(__file__).parents[1] / "docs/images/report.png"
_GREENSBORO = Path(pvlib.__file__).parent / "data/723170TYA.CSV"
_TOP_OF_PAGE = "1100,934"  # pixels: the answer and the strategies


def run_chromium(*arguments: str) -> subprocess.CompletedProcess[str]:
    """Headless, with an empty profile and no network."""
    if CHROMIUM is None:
        raise FileNotFoundError("chromium is not on PATH")
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = [
            *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
            *("--disable-background-networking", "--disable-component-update", "--hide-scrollbars"),
            "--host-resolver-rules=MAP * ~NOTFOUND",
            f"--user-data-dir={profile}",
            *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
        ]
        command = [CHROMIUM, *flags, *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True)


def main() -> None:
    with TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        options = "--weather", str(_GREENSBORO), "--panel-watts", "400", "--report", str(page)
        subprocess.run([sys.executable, "-m", "suntrack", "simulate", *options], check=True)
        run_chromium(f"--window-size={_TOP_OF_PAGE}", f"--screenshot={_PICTURE}", page.as_uri())
    print(f"Wrote {_PICTURE}.")


if __name__ == "__main__":
    main()
