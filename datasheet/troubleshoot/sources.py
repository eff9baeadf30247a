"""The files of the shipped knowledge and of the user's own, as bytes."""

from pathlib import Path
from typing import NamedTuple

from datasheet.files import file_error, read_bytes
from datasheet.resources import KB, user_data_folder
from datasheet.text import Text

MANIFEST = "manifest.toml"
FILES = (MANIFEST, "symptoms.csv", "causes.csv", "diagnoses.csv", "words.csv", "rules.csv")
_LARGEST_FILE = 8 * 2**20


class Folder(NamedTuple):
    path: Path
    files: dict[str, bytes]
    own: bool


def read_folders() -> list[Folder]:
    """The shipped folder, then the user's if it holds anything."""
    folders = [_read(KB, own=False)]
    data = user_data_folder()
    if data and (data / "kb").exists() and (own := _read(data / "kb", own=True)).files:
        folders.append(own)
    return folders


def _read(folder: Path, own: bool) -> Folder:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        mend = Text(
            "フォルダとして読めません（{why}）。読み取れるフォルダにしてください。",
            "cannot be read as a folder ({why}); make it a folder that you may read.",
        )
        raise file_error(folder, mend.fill(why=error.strerror)) from error
    files = {}
    for path in paths:
        name = path.name.lower()
        if name in FILES:
            files[name] = read_bytes(path, _LARGEST_FILE)
        # A misnamed table must not be passed over in silence; editors' lock files may.
        elif name.endswith((".csv", ".toml")) and not name.startswith((".", "~")):
            mend = Text(
                "この名前のファイルは読みません。使える名前: {names}", "is not a known file; name it one of {names}."
            )
            raise file_error(path, mend.fill(names=", ".join(FILES)))
    return Folder(folder, files, own)
