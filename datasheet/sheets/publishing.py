"""Writing the whole library to a folder."""

import os
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from datasheet.batch.pool import usable_cores
from datasheet.catalog.reader import Catalog, open_catalog
from datasheet.documents import check_choice
from datasheet.engine.families import FAMILY_NAMES
from datasheet.files import write_bytes, write_error
from datasheet.machine import load_weasyprint
from datasheet.render.document import Document
from datasheet.settings import SettingsSource, using
from datasheet.sheets.blocks import Sheet
from datasheet.sheets.library import all_sheets, type_sheet, types_of
from datasheet.sheets.naming import slug
from datasheet.sheets.site import render_index
from datasheet.sheets.workers import Task, rendered
from datasheet.text import LANGUAGES, Languages, Text

# Each worker needs some 200 MB, and beyond this number the longest sheet decides the time.
_MOST_WORKERS = 4


class Library(NamedTuple):
    home: Path
    handbook: Path | None
    sheets: int
    types: int
    warnings: list[Text]


def publish(
    folder: str | os.PathLike[str],
    lang: Languages = "both",
    *,
    pdfs: bool = True,
    workers: int | None = None,
    settings: SettingsSource = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Library:
    """The site, and with `pdfs` every sheet as a PDF and the handbook. The index is written last."""
    check_choice("lang", lang, LANGUAGES)
    folder = Path(folder)
    _check_writable(folder)
    if pdfs:
        load_weasyprint()
    catalog = open_catalog()
    sheets = {f"sheets/{sheet.name}": sheet for sheet in all_sheets(catalog, lang)}
    types = {family: _type_sheets(catalog, family, lang) for family in FAMILY_NAMES}
    pages = sheets | {stem: sheet for own in types.values() for stem, sheet in own.items()}
    warnings: dict[Text, None] = {}

    def write(name: str, document: Document) -> Path:
        write_bytes(folder / name, document.content)
        warnings.update(dict.fromkeys(document.warnings))
        return folder / name

    with using(settings) as chosen:
        tasks = [
            Task(stem, sheet, lang, ("html", "pdf") if pdfs else ("html",), chosen) for stem, sheet in pages.items()
        ]
        total, to_bind, handbook = len(tasks) + 1, {}, None
        progress(0, total)
        with closing(rendered(tasks, workers or min(usable_cores(), _MOST_WORKERS))) as results:
            for done, (task, documents) in enumerate(results, 1):
                for suffix, document in documents.items():
                    write(f"{task.stem}.{suffix}", document)
                if pdfs and task.stem in sheets:
                    to_bind[task.stem] = documents["pdf"].content
                progress(done, total)
        if pdfs:
            from datasheet.sheets.handbook import bind

            handbook = write("handbook.pdf", bind([(sheet, to_bind[stem]) for stem, sheet in sheets.items()], lang))
        index = write("index.html", render_index(catalog, sheets, types, lang, pdfs))
    progress(total, total)
    return Library(index, handbook, len(sheets), len(pages) - len(sheets), list(warnings))


def _type_sheets(catalog: Catalog, family: str, lang: Languages) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = {}
    for belt in types_of(catalog, family):
        stem = f"types/{family}-{slug(belt)}"
        if stem in sheets:
            stem = f"types/{family}-{slug(belt, unique=True)}"
        sheets[stem] = type_sheet(catalog, family, belt, lang)
    return sheets


def _check_writable(folder: Path) -> None:
    """Before the long work, not after it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, ValueError) as error:
        raise write_error(folder, error) from error
