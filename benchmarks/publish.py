"""Time and peak memory of a full `datasheet publish`, from an empty cache, over all its processes. Needs Linux."""

import ctypes.util
import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

MOST_SECONDS, MOST_MEGABYTES, CORES = 90, 600, 2


def resident_megabytes(session: int) -> float:
    """Shared libraries count once for each process, so this errs on the high side."""
    pages = 0
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError, IndexError):
            fields = stat.read_text().rpartition(")")[2].split()
            pages += int(fields[21]) if int(fields[3]) == session else 0
    return pages * resource.getpagesize() / 2**20


def main() -> int:
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    print("libharfbuzz-subset:", ctypes.util.find_library("harfbuzz-subset") or "absent")
    print(f"cores: {len(os.sched_getaffinity(0))}, load before the run: {os.getloadavg()[0]:.1f}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1]) if sys.argv[1:] else Path(scratch, "library")
        command = [sys.executable, "-m", "datasheet", "publish", "-o", str(folder)]
        environment = os.environ | {"DATASHEET_CACHE": str(Path(scratch, "cache"))}
        start, peak = time.perf_counter(), 0.0
        with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, start_new_session=True) as run:
            while run.poll() is None:
                peak = max(peak, resident_megabytes(run.pid))
                time.sleep(0.1)
        seconds = time.perf_counter() - start
        sizes = [path.stat().st_size for path in folder.rglob("*.*")]
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"time    {seconds:.1f} s (limit {MOST_SECONDS}), {usage.ru_utime + usage.ru_stime:.1f} s of CPU")
    print(f"memory  {peak:.0f} MB (limit {MOST_MEGABYTES})")
    print(f"output  {len(sizes)} files, {sum(sizes) / 2**20:.0f} MB")
    return run.returncode or int(seconds > MOST_SECONDS or peak > MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
