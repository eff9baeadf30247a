"""The functions that `import datasheet` offers. The commands are thin wrappers round them."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from datasheet.catalog.reader import open_catalog
from datasheet.engine.designer import design_job
from datasheet.engine.result import Design
from datasheet.errors import InputError, Problem, ReportWarning
from datasheet.files import write_bytes
from datasheet.jobs.formats import read_job_file
from datasheet.jobs.loading import load_job
from datasheet.jobs.record import Record
from datasheet.settings import SettingsSource, using
from datasheet.text import LANGUAGES, Languages, Text

JobSource = Mapping[str, Any] | str | os.PathLike[str]
FORMATS = ("pdf", "html")


def design(job: JobSource, settings: Iterable[str] = ()) -> Design:
    """Design a drive from a mapping of job keys, a job file, a table of one job, or a report's PDF.

    `settings` are `key=value` overrides, as for `--set`. Bad input raises InputError. A duty that no belt
    can meet is not bad input: its Design has the status "fail".
    """
    catalog = open_catalog()
    return design_job(load_job(record_of(job, settings), catalog), catalog)


def report(
    result: Design,
    path: str | os.PathLike[str],
    lang: Languages | None = None,
    format: str | None = None,
    settings: SettingsSource = None,
) -> Path:
    """Write a design's report, and return its path. The format follows the file's name unless it is given.

    `settings` is a settings file or a mapping of its keys; without it they are found as the commands find them.
    They give the language unless `lang` does. A character that no font has is reported as a ReportWarning.
    Without Pango a PDF raises MachineError.
    """
    from datasheet.render.report import render_report

    if not isinstance(result, Design):
        mend = Text("datasheet.design() の結果を渡してください。", "pass the result of datasheet.design().")
        raise InputError(Problem(mend, key="result", value=type(result).__name__))
    target = Path(path)
    with using(settings) as chosen:
        lang = (chosen.language or "both") if lang is None else lang
        check_choice("lang", lang, LANGUAGES)
        document = render_report(result, lang, format_of(target, format))
    write_bytes(target, document.content)
    for message in document.warnings:
        warnings.warn(ReportWarning(message), stacklevel=2)
    return target


def record_of(job: JobSource, settings: Iterable[str] = ()) -> Record:
    if isinstance(job, Mapping):
        record = Record.of(job)
    elif isinstance(job, str | os.PathLike):
        record = read_job_file(Path(job))
    else:
        mend = Text("キーと値の辞書か、ファイル名を渡してください。", "pass a mapping of job keys, or a file's path.")
        raise InputError(Problem(mend, key="job", value=type(job).__name__))
    record.override(settings)
    return record


def format_of(path: Path, asked: str | None) -> str:
    named = {".pdf": "pdf", ".html": "html", ".htm": "html"}.get(path.suffix.lower())
    if asked is not None:
        check_choice("format", asked, FORMATS)
    if asked and named and asked != named:
        mend = Text(
            "ファイル名 {name} と合いません。どちらかを変えてください。",
            "does not match the file name {name}; change one.",
        )
        raise InputError(Problem(mend.fill(name=path.name), key="format", value=asked))
    return asked or named or "pdf"


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        mend = Text("次から選んでください: {names}。", "is not a choice; use one of {names}.")
        raise InputError(Problem(mend.fill(names=", ".join(choices)), key=name, value=value))
