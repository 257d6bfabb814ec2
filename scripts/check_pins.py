"""Checks that constraints.txt installs from wheels on each system that the docs name.

    pip install --upgrade pip uv
    python scripts/check_pins.py [SYSTEM...]

pip evaluates markers for the machine that it runs on. So uv works out which packages the other
system needs, and pip's resolver must then find a wheel of each for it. Nothing is installed.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).absolute().parents[1]
PYTHONS = ("3.14", "3.15")
MACOS = 14


class System(NamedTuple):
    triple: str  # uv's name for it
    tags: list[str]  # pip's
    pythons: tuple[str, ...] = PYTHONS
    extras: tuple[str, ...] = ("test", "postgres")


def linux(machine: str, glibc: int, pythons: tuple[str, ...]) -> System:
    tags = [f"manylinux_2_{minor}_{machine}" for minor in range(glibc, 4, -1)]
    return System(f"{machine}-manylinux_2_{glibc}", [*tags, f"manylinux2014_{machine}"], pythons)


SYSTEMS = {
    "windows-x64": System("x86_64-pc-windows-msvc", ["win_amd64"]),
    "windows-arm": System("aarch64-pc-windows-msvc", ["win_arm64"], PYTHONS[:-1], ("test",)),
    "mac-intel": System("x86_64-apple-darwin", [f"macosx_{MACOS}_0_x86_64"]),
    "mac-apple": System("aarch64-apple-darwin", [f"macosx_{MACOS}_0_arm64"]),
    "linux-x64": linux("x86_64", 28, PYTHONS[:-1]),
    "linux-arm": linux("aarch64", 28, PYTHONS[:-1]),
    "new-linux-x64": linux("x86_64", 39, PYTHONS[-1:]),
    "new-linux-arm": linux("aarch64", 39, PYTHONS[-1:]),
}


class UnresolvedError(Exception):
    pass


def main(names: list[str]) -> int:
    if unknown := set(names) - set(SYSTEMS):
        sys.exit(f"There is no system {unknown.pop()}. Choose from {', '.join(SYSTEMS)}.")
    status = 0
    for name in names or SYSTEMS:
        for python in SYSTEMS[name].pythons:
            try:
                outcome = f"{resolve(SYSTEMS[name], python)} wheels"
            except UnresolvedError as error:
                status, outcome = 1, f"FAILED\n{error}"
            print(f"{name}, Python {python}: {outcome}", flush=True)
    return status


def resolve(system: System, python: str) -> int:
    target = ["--only-binary", ":all:", "--python-version", python]
    needed = run(
        *("uv", "pip", "compile", "pyproject.toml", "-c", "constraints.txt", *target),
        *("--python-platform", system.triple, "--no-header", "--no-annotate", "--system-certs"),
        *("--python", sys.executable, "--no-python-downloads"),
        *(f"--extra={extra}" for extra in system.extras),
    ).split()
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8")
    pinned = {plain(pin) for pin in re.findall(r"^[\w.-]+==[\w.]+", pins, re.MULTILINE)}
    if loose := [pin for pin in needed if plain(pin) not in pinned]:
        raise UnresolvedError(f"constraints.txt lacks {', '.join(loose)}")
    with tempfile.TemporaryDirectory() as nowhere:
        platforms = [f"--platform={tag}" for tag in system.tags]
        run("pip", "install", "--dry-run", "--target", nowhere, *target, *platforms, *needed)
    return len(needed)


def plain(pin: str) -> str:
    return re.sub(r"[-_.]", "-", pin.lower())


def run(*command: str) -> str:
    done = subprocess.run(
        [sys.executable, "-m", *command],
        cwd=ROOT,
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": f"{MACOS}.0", "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode:
        raise UnresolvedError("\n".join(done.stderr.splitlines()[-8:]))
    return done.stdout


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
