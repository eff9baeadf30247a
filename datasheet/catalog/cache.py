"""SQLite databases as a cache: each is built on first use, and again when its sources change."""

import hashlib
import os
import sqlite3
import time
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from datasheet import __version__
from datasheet.catalog.folders import source_files
from datasheet.files import replacing
from datasheet.resources import CATALOGS

# Raise it when the catalogue's builder writes something else from the same sources.
_LAYOUT = 2
_KEEP_OTHERS_SECONDS = 30 * 24 * 3600
# SQLite leaves these bytes of its header (user_version) to us. They hold a checksum of all the others.
_CHECKSUM = slice(60, 64)


def cache_folder() -> Path:
    if named := os.environ.get("DATASHEET_CACHE"):
        return Path(named).absolute()
    from platformdirs import user_cache_path

    return user_cache_path("datasheet", appauthor=False).absolute()


def cached_path(name: str, layout: int, sources: Iterable[tuple[str, bytes]]) -> Path:
    """Named after its sources, so that two installations never rebuild each other's database."""
    digest = hashlib.sha256(f"{__version__} {layout}".encode())
    for label, content in sources:
        digest.update(f"{label!a} {len(content)} ".encode())
        digest.update(content)
    return cache_folder() / f"{name}-{digest.hexdigest()[:16]}.sqlite"


def open_cached(path: Path, build: Callable[[sqlite3.Connection], None]) -> sqlite3.Connection:
    """A private copy in memory, which no other process can change or damage while we read."""
    connection = sqlite3.connect(":memory:", check_same_thread=False)
    if content := _load(path):
        connection.deserialize(content)
    else:
        try:
            build(connection)
        except BaseException:
            connection.close()
            raise
        # Without a cache folder that we may write to, every run builds anew, and still works.
        with suppress(OSError):
            _store(connection.serialize(), path)
    connection.row_factory = sqlite3.Row
    return connection


def database_path() -> Path:
    return cached_path("catalog", _LAYOUT, source_files())


def connect() -> sqlite3.Connection:
    """The catalogue database."""
    return open_cached(database_path(), _build_catalog)


def _build_catalog(connection: sqlite3.Connection) -> None:
    from datasheet.catalog.build import build

    build(connection)


def _checksum(content: bytes) -> bytes:
    view = memoryview(content)
    return zlib.crc32(view[_CHECKSUM.stop :], zlib.crc32(view[: _CHECKSUM.start])).to_bytes(4)


def _load(path: Path) -> bytes | None:
    """A checksum is quicker than SQLite's own check, and also sees damage inside a cell."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    return content if content[_CHECKSUM] == _checksum(content) else None


def _store(content: bytes, path: Path) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content[: _CHECKSUM.start] + _checksum(content) + content[_CHECKSUM.stop :])
    name = path.name.rpartition("-")[0]
    for old in (*path.parent.glob(f"{name}-*.sqlite"), *path.parent.glob(".datasheet-*.part*")):
        if time.time() - old.stat().st_mtime > _KEEP_OTHERS_SECONDS:
            old.unlink()
