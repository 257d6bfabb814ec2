"""The data folder, and the secret key kept in it."""

import os
import secrets
import tempfile
from pathlib import Path


def is_demo() -> bool:
    return os.environ.get("SLEWLOG_DEMO") == "1"


def data_folder() -> Path:
    """Created on first use. The simulated fleet has a folder of its own inside it."""
    home = Path(os.environ.get("SLEWLOG_HOME") or "~/.slewlog").expanduser().absolute()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    if is_demo():
        home /= "demo"
        home.mkdir(mode=0o700, exist_ok=True)
    return home


def secret_key(home: Path) -> str:
    path = home / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=home, delete=False) as draft:
            draft.write(secrets.token_urlsafe(64))
            draft.flush()
            os.fsync(draft.fileno())
        try:
            # Linking fails if the name exists, so processes that start together agree on one key.
            os.link(draft.name, path)
        except FileExistsError:
            pass
        finally:
            Path(draft.name).unlink()
    return path.read_text().strip()
