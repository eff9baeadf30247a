"""The SQLite database as a cache: built on first use, and again when its sources change."""

import hashlib
import os
import sqlite3
import time
from contextlib import closing, suppress
from pathlib import Path

from platformdirs import user_cache_path

from datasheet import __version__
from datasheet.files import replacing
from datasheet.resources import CATALOGS

# Raise it when the builder writes something else from the same sources.
_LAYOUT = 1
_KEEP_OTHERS_SECONDS = 30 * 24 * 3600


def cache_folder() -> Path:
    return Path(os.environ.get("DATASHEET_CACHE") or user_cache_path("datasheet", appauthor=False)).absolute()


def database_path() -> Path:
    """Named after its sources, so that two installations never rebuild each other's database."""
    digest = hashlib.sha256(f"{__version__} {_LAYOUT}".encode())
    for path in sorted(CATALOGS.glob("*/*.*")):
        digest.update(f"{path.parent.name}/{path.name}".encode() + path.read_bytes())
    return cache_folder() / f"catalog-{digest.hexdigest()[:16]}.sqlite"


def connect() -> sqlite3.Connection:
    """A private copy in memory, which no other process can change or damage while we read."""
    path = database_path()
    connection = _load(path)
    if connection is None:
        from datasheet.catalog.build import build

        connection = sqlite3.connect(":memory:", check_same_thread=False)
        build(connection)
        # Without a cache folder that we may write to, every run builds anew, and still works.
        with suppress(OSError, sqlite3.Error):
            _store(connection, path)
    connection.row_factory = sqlite3.Row
    return connection


def _load(path: Path) -> sqlite3.Connection | None:
    copy = sqlite3.connect(":memory:", check_same_thread=False)
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as stored:
        stored.backup(copy)
        copy.execute("select id from catalogs")
        if copy.execute("pragma quick_check").fetchone() == ("ok",):
            return copy
    copy.close()
    return None


def _store(connection: sqlite3.Connection, path: Path) -> None:
    with replacing(path) as scratch, closing(sqlite3.connect(scratch)) as stored:
        connection.backup(stored)
    for old in (*path.parent.glob("catalog-*.sqlite"), *path.parent.glob(".datasheet-*.part*")):
        if time.time() - old.stat().st_mtime > _KEEP_OTHERS_SECONDS:
            old.unlink()
