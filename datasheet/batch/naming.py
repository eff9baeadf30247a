"""File names from customers' text. They stay inside the folder, and suit every system that it may be copied to."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count

# Short enough for Windows' 260 characters of path, and for file systems that count bytes.
_LONGEST_BYTES = 120
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


def safe_stem(parts: Iterable[str]) -> str:
    """Letters and digits of any script, joined by - and _. It is empty if the parts have none."""
    words = (re.sub(r"[\W_]+", "-", unicodedata.normalize("NFKC", part)).strip("-") for part in parts)
    stem = "_".join(filter(None, words)).encode()[:_LONGEST_BYTES].decode(errors="ignore").rstrip("-_")
    # A machine whose locale is not Unicode cannot name such a file.
    stem = re.sub(r"\?+", "-", stem.encode(sys.getfilesystemencoding(), "replace").decode(sys.getfilesystemencoding()))
    return stem.strip("-_") + "_" * bool(_DEVICE.fullmatch(stem))


def numbered(stem: str, suffix: str) -> Iterator[str]:
    yield stem + suffix
    yield from (f"{stem}~{number}{suffix}" for number in count(2))


def same_file_key(name: str) -> str:
    """Equal for names that Windows or macOS take for one file."""
    return unicodedata.normalize("NFKC", name).upper().casefold()
