"""The file: a ZIP archive that ends in a checksum of all that comes before."""

import hashlib
import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path, PureWindowsPath
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from fleet.faults import InvalidInputError, invalid
from slewlog.disk import replacing

# Raise it when this release could not read what is written. Keep reading every earlier one, and
# keep the seal and the manifest's `format`, by which an older release knows a newer backup.
FORMAT = 1
MANIFEST, TABLES, FILES = "manifest.json", "tables/", "files/"
AUTHORITY, ADDRESS = "authority.key", "address.json"  # if the data folder has them
_SEAL = b"slewlog-backup sha256:"
_DIGEST_BYTES = 64
_MOST_MANIFEST_BYTES = 10_000_000
_BLOCK_BYTES = 1024 * 1024


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: int
    last_id: int  # the highest id ever given out, also to a row that was deleted


@dataclass(frozen=True)
class Manifest:
    release: str
    taken_at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    files: int

    def rows_in(self, table: str) -> int:
        return self.tables[table].rows if table in self.tables else 0


def damaged(cause: str) -> InvalidInputError:
    return invalid("backup", f"It is damaged: {cause}. Nothing was changed.")


def too_new(reason: str) -> InvalidInputError:
    return invalid("backup", f"It {reason}. Nothing was changed. Upgrade Slewlog first.")


def table_member(table: str) -> str:
    return f"{TABLES}{table}.jsonl"


def is_safe(name: str) -> bool:
    """Whether it stays inside the folder that it is unpacked in, on any system."""
    if not name.isprintable() or "\\" in name:
        return False
    # Windows drops the dots and spaces that end a name.
    return not any(not p.strip(". ") or PureWindowsPath(p).drive for p in name.split("/"))


def looks_like_backup(path: Path) -> bool:
    return bool(seal_of(path))


def seal_of(path: Path) -> str:
    """The checksum that it states; empty if it is no backup."""
    with path.open("rb") as file:
        return (_stated_digest(file) or b"").decode(errors="replace")


@contextmanager
def writing(path: Path) -> Iterator[ZipFile]:
    with replacing(path) as draft:
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=3, strict_timestamps=False) as archive:
            archive.comment = _SEAL + b"0" * _DIGEST_BYTES
            yield archive
        with draft.open("r+b") as file:
            digest = _digest(file)
            file.seek(-_DIGEST_BYTES, os.SEEK_END)
            file.write(digest)


def write_manifest(archive: ZipFile, manifest: Manifest) -> None:
    archive.writestr(MANIFEST, json.dumps({"format": FORMAT} | asdict(manifest), indent=1))


@contextmanager
def reading(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Only once every byte, the manifest and the members' names have been checked."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise invalid("backup", f"{path} cannot be read: {error.strerror}.") from None
    with file:
        _check_seal(file)
        try:
            with ZipFile(file) as archive:
                manifest = _manifest(archive)
                _check_members(archive.namelist(), manifest)
                yield archive, manifest
        except (BadZipFile, zlib.error, EOFError) as error:
            raise damaged(str(error)) from None


def _check_seal(file: IO[bytes]) -> None:
    stated = _stated_digest(file)
    if stated is None:
        file.seek(0)
        start = file.read(100)
        if start.startswith(b"PK") and TABLES.encode() in start:
            raise damaged("its end is missing, so it was truncated or not fully copied")
        raise invalid("backup", "It is not a Slewlog backup. Nothing was changed.")
    if stated != _digest(file):
        raise damaged("its checksum does not match")


def _stated_digest(file: IO[bytes]) -> bytes | None:
    size = file.seek(0, os.SEEK_END)
    file.seek(max(0, size - len(_SEAL) - _DIGEST_BYTES))
    end = file.read()
    return end.removeprefix(_SEAL) if end.startswith(_SEAL) else None


def _digest(file: IO[bytes]) -> bytes:
    digest, end = hashlib.sha256(), file.seek(0, os.SEEK_END) - _DIGEST_BYTES
    file.seek(0)
    for start in range(0, end, _BLOCK_BYTES):
        digest.update(file.read(min(_BLOCK_BYTES, end - start)))
    return digest.hexdigest().encode()


def _manifest(archive: ZipFile) -> Manifest:
    try:
        with archive.open(MANIFEST) as member:
            stated: dict[str, Any] = json.loads(member.read(_MOST_MANIFEST_BYTES))
        if stated["format"] <= FORMAT:
            return Manifest(
                str(stated["release"]),
                str(stated["taken_at"]),
                [(str(app), str(name)) for app, name in stated["migrations"]],
                {
                    name: Table(list(map(str, t["columns"])), int(t["rows"]), int(t["last_id"]))
                    for name, t in stated["tables"].items()
                },
                int(stated["files"]),
            )
    except KeyError, TypeError, ValueError, AttributeError:
        raise damaged("its manifest is missing or cannot be read") from None
    raise too_new(f"has format {stated['format']}, which is newer than this Slewlog reads")


def _check_members(names: list[str], manifest: Manifest) -> None:
    if unsafe := [name for name in names if not is_safe(name)]:
        raise invalid("backup", f"It holds the unsafe path {unsafe[0]!r}. Nothing was changed.")
    if len(set(names)) != len(names):
        raise damaged("two of its members have one name")
    others = {name for name in names if not name.startswith(FILES)}
    expected = {MANIFEST, *map(table_member, manifest.tables)}
    if odd := sorted((others - {AUTHORITY, ADDRESS}) ^ expected):
        raise damaged(f"{odd[0]} is {'missing' if odd[0] in expected else 'not in its manifest'}")
    if (files := len(names) - len(others)) != manifest.files:
        raise damaged(f"it holds {files} files in place of {manifest.files}")
