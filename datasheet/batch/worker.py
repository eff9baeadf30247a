"""A worker process: it designs and renders, and hands the bytes back. It never writes to the output folder."""

import multiprocessing
import os
import shutil
import signal
import tempfile
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from datasheet.batch.outcome import Outcome, designed, refused
from datasheet.errors import InputError, MachineError
from datasheet.files import disk_full, is_disk_full
from datasheet.settings import Settings, using
from datasheet.text import Languages, Text, printable


class Task(NamedTuple):
    """`job` holds the keys of a job that has been checked."""

    job: dict[str, Any]
    lang: Languages
    file_format: str
    settings: Settings


class Answer(NamedTuple):
    outcome: Outcome
    content: bytes | None = None


def serve(connection: "Connection[Any, Any]", scratch: str) -> None:
    # Ctrl-C reaches every process of the terminal, and it is for the parent to end the run.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # WeasyPrint keeps fonts in temporary files, which a worker that is ended cannot remove.
    tempfile.tempdir = scratch
    threading.Thread(target=end_with_parent, args=(scratch,), daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            connection.send(_answer(connection.recv()))
    # Only a parent that was killed closes its end.
    end_with_parent(scratch)


def end_with_parent(scratch: str) -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)


def _answer(task: Task) -> Answer | MachineError:
    from datasheet.catalog.reader import open_catalog
    from datasheet.engine.designer import design_job
    from datasheet.engine.families import load_family
    from datasheet.render.report import render_report

    try:
        design = design_job(load_family(task.job["family"]).job_model.model_validate(task.job), open_catalog())
        with using(task.settings):
            document = render_report(design, task.lang, task.file_format)
        return Answer(designed(design, document.warnings), document.content)
    except MachineError as error:
        return error
    except InputError as error:
        return Answer(refused([problem.as_text() for problem in error.problems]))
    except Exception as error:  # whatever goes wrong with one row, the others are still wanted
        if is_disk_full(error):
            return disk_full(Path(tempfile.gettempdir()))
        mend = Text(
            "datasheet の内部エラーです（{why}）。この行を添えて開発者に知らせてください。",
            "datasheet itself failed ({why}); please report this row to its developers.",
        )
        return Answer(refused([mend.fill(why=printable(f"{type(error).__name__}: {error}"[:200]))]))
