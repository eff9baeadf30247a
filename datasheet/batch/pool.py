"""Worker processes that are replaced after so many reports, and whose death costs one row at most.

concurrent.futures gives up every task when one worker dies, and its workers outlive a parent that is killed.
"""

import math
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from datasheet.batch.outcome import refused
from datasheet.batch.worker import Answer, Task, serve
from datasheet.errors import MachineError
from datasheet.text import Text

# WeasyPrint's memory grows with every document. A fresh worker costs as much time as two or three reports.
REPORTS_PER_WORKER = 50
# So many deaths in a row are the machine's fault, not the rows'.
_MOST_DEATHS = 6

_DIED = Text(
    "この行の処理中にプロセスが二度終了しました。メモリ不足のおそれがあります。--jobs を減らしてやり直してください。",
    "the worker for this row died twice, perhaps for lack of memory; try again with a smaller --jobs.",
)
_CANNOT_WORK = Text(
    "ワーカープロセスが動作しません。--jobs を減らすか、datasheet doctor で確認してください。",
    "the worker processes keep dying or cannot start; try a smaller --jobs, or run `datasheet doctor`.",
)


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # A container may see many more cores than it is allowed to use.
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text(encoding="ascii").split())
        cores = min(cores, math.ceil(quota / period))
    # Windows can wait for no more handles at once.
    return min(cores, 60)


class _Worker:
    def __init__(self, scratch: Path) -> None:
        # A forked process would share Pango's and SQLite's state.
        context = multiprocessing.get_context("spawn")
        self.served = 0
        try:
            self.connection, theirs = context.Pipe()
            self._process = context.Process(target=serve, args=(theirs, str(scratch)), daemon=True)
            with theirs, deaf_to_interrupts():
                self._process.start()
        except OSError as error:
            raise MachineError(_CANNOT_WORK) from error

    def give(self, task: Task) -> None:
        # A dead worker shows when its answer is taken.
        with suppress(OSError):
            self.connection.send(task)

    def take(self) -> Answer | MachineError | None:
        try:
            answer: Answer | MachineError = self.connection.recv()
        except (EOFError, OSError):
            return None
        self.served += 1
        return answer

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()


@contextmanager
def deaf_to_interrupts() -> Iterator[None]:
    """A child inherits this. Ctrl-C would otherwise draw a traceback from one that is still starting."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def answers(tasks: Sequence[Task], workers: int, scratch: Path) -> Generator[tuple[int, Answer], None, None]:
    """Each task's index with its answer, as they finish. Closing the generator ends the workers."""
    waiting = deque(range(len(tasks)))
    busy: dict[Any, tuple[_Worker, int]] = {}
    retried: set[int] = set()
    deaths = 0

    def employ(worker: _Worker) -> None:
        index = waiting.popleft()
        busy[worker.connection] = worker, index
        worker.give(tasks[index])

    try:
        while waiting or busy:
            while waiting and len(busy) < workers:
                employ(_Worker(scratch))
            for connection in wait(list(busy)):
                worker, index = busy[connection]
                answer = worker.take()
                deaths = deaths + 1 if answer is None else 0
                if isinstance(answer, MachineError):
                    raise answer
                if deaths >= _MOST_DEATHS + workers:
                    raise MachineError(_CANNOT_WORK)
                if answer is not None and waiting and worker.served < REPORTS_PER_WORKER:
                    employ(worker)
                else:
                    del busy[connection]
                    worker.end()
                if answer is None and index not in retried:
                    retried.add(index)
                    waiting.appendleft(index)
                else:
                    yield index, answer or Answer(refused([_DIED]))
    finally:
        for worker, _ in busy.values():
            worker.end()
