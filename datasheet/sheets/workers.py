"""Rendering many sheets in worker processes, which are replaced before their memory has grown."""

import multiprocessing
import signal
import tempfile
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import NamedTuple

from datasheet.batch.pool import REPORTS_PER_WORKER, deaf_to_interrupts
from datasheet.batch.worker import end_with_parent
from datasheet.errors import MachineError
from datasheet.files import disk_full, is_disk_full
from datasheet.render.document import Document
from datasheet.settings import Settings, using
from datasheet.sheets.blocks import Sheet
from datasheet.sheets.rendering import Links, render_sheet
from datasheet.text import Languages, Text

_CANNOT_WORK = Text(
    "ワーカープロセスが終了したか、起動できません。メモリ不足のおそれがあります。--jobs 1 でやり直してください。",
    "a worker process died or cannot start, perhaps for lack of memory; try again with --jobs 1.",
)


class Task(NamedTuple):
    """`stem` is the address of its files within the library, without a suffix."""

    stem: str
    sheet: Sheet
    lang: Languages
    formats: tuple[str, ...]
    settings: Settings


def rendered(tasks: Sequence[Task], workers: int) -> Generator[tuple[Task, dict[str, Document]], None, None]:
    """Each task with its documents by format, as they finish. Closing the generator ends the workers."""
    if workers == 1:
        yield from ((task, _render(task)) for task in tasks)
        return
    step = REPORTS_PER_WORKER * workers
    try:
        with tempfile.TemporaryDirectory(prefix="datasheet-", ignore_cleanup_errors=True) as scratch:
            for start in range(0, len(tasks), step):
                yield from _shift(tasks[start : start + step], workers, scratch)
    except (BrokenProcessPool, OSError) as error:
        raise (disk_full(Path(tempfile.gettempdir())) if is_disk_full(error) else MachineError(_CANNOT_WORK)) from error


def _shift(
    tasks: Sequence[Task], workers: int, scratch: str
) -> Generator[tuple[Task, dict[str, Document]], None, None]:
    # A forked process would share Pango's and SQLite's state.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start, (scratch,))
    try:
        with deaf_to_interrupts():
            waiting = {pool.submit(_render, task): task for task in tasks}
        for future in as_completed(waiting):
            yield waiting.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _start(scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tempfile.tempdir = scratch
    threading.Thread(target=end_with_parent, args=(scratch,), daemon=True).start()


def _render(task: Task) -> dict[str, Document]:
    links = Links("../index.html", f"{task.stem.rpartition('/')[2]}.pdf" if "pdf" in task.formats else None)
    with using(task.settings):
        return {one: render_sheet(task.sheet, task.lang, one, links if one == "html" else None) for one in task.formats}
