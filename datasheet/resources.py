"""Where the shipped folders are: inside the wheel, or beside the package in a checkout."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

CATALOGS = _ROOT / "catalogs"
KB = _ROOT / "kb"
TEMPLATES = _ROOT / "templates"
GLOSSARY = _PACKAGE / "glossary.csv"

DATA_VARIABLE = "DATASHEET_DATA"


def user_data_folder() -> Path | None:
    """The folder of the user's own `catalogs/` and `kb/`. `--data` sets the variable, so that workers inherit it."""
    named = os.environ.get(DATA_VARIABLE)
    return Path(named) if named else None
