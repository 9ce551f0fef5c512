"""The network's passwords and trusted certificate. Only `flash` writes them, and no command shows them."""

from .files import read
from .sealed import unseal

SECRETS_FILE, AUTHORITY_FILE = "suntrack-secrets.json", "suntrack-ca.der"


def password(key: str) -> str:
    """Empty if there is none."""
    try:
        return str(unseal(read(SECRETS_FILE)).get(key, ""))
    except (OSError, ValueError):
        return ""


def authority() -> bytes | None:
    try:
        return read(AUTHORITY_FILE)
    except OSError:
        return None
