"""One module, or for the long ones a package, a family: a job model and a procedure, exported as `FAMILY`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from datasheet.engine.family import Family

FAMILY_NAMES = ("flat", "polymax", "ribstar", "mb", "rope", "timing", "conveyor", "guided-conveyor")


def load_family(name: str) -> "Family[Any]":
    family: Family[Any] = import_module(f"{__name__}.{name.replace('-', '_')}").FAMILY
    return family
