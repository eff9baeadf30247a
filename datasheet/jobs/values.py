"""What a user wrote for a key, as the type that the key has."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from rapidfuzz import fuzz, process

from datasheet.engine.keys import Key
from datasheet.jobs.cells import MAX_CELL_CHARACTERS
from datasheet.jobs.dates import read_date
from datasheet.jobs.names import choice_aliases, spellings
from datasheet.jobs.quantities import Habits, Unreadable, read_number
from datasheet.text import Text, fold

_YES = {"true", "yes", "y", "on", "1", "はい", "あり", "有", "有り", "○", "〇", "◯", "✓", "✔", "要", "する"}
_NO = {"false", "no", "n", "off", "0", "いいえ", "なし", "無", "無し", "×", "✕", "不要", "しない"}
_MOST_CHOICES_LISTED = 12
# The comma of 1,2-dichloroethane parts nothing.
_BETWEEN_NAMES = re.compile(r"[;、，；\n]|(?<!\d),|,(?!\d)")


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def read_value(key: Key, value: Any, habits: Habits | None = None) -> Any:
    match key.kind:
        case "number":
            return read_number(value, key.unit, habits)
        case "whole":
            number = read_number(value, key.unit, habits)
            if not number.is_integer():
                raise Unreadable(Text("整数で指定してください。", "is not a whole number; round it."))
            return int(number)
        case "flag":
            return read_flag(value)
        case "date":
            return read_date(value)
        case "choice":
            return read_choice(value, key.choices, key.name)
        case "names":
            names = value if isinstance(value, list | tuple) else _BETWEEN_NAMES.split(read_text(value))
            return tuple(read_text(name) for name in names if not is_blank(name))
    return read_text(value)


def read_choice(value: Any, choices: Mapping[str, Text], key: str = "") -> str:
    """A choice by its name, by its label in either language or both, or by one of the key's aliases."""
    written = fold(read_text(value))
    if isinstance(value, str) and value in choices:
        return value
    names = _choice_names(key, tuple(choices.items()))
    if written in names:
        return names[written]
    near = list(dict.fromkeys(names[name] for name in nearest(written, names, limit=_MOST_CHOICES_LISTED)))
    if len(choices) <= _MOST_CHOICES_LISTED or not near:
        mend = Text("選択肢にありません。次から選んでください: {names}。", "is not a choice; use one of {names}.")
        raise Unreadable(mend.fill(names=", ".join(choices)))
    mend = Text("選択肢にありません。近いもの: {names}。", "is not a choice; the nearest are {names}.")
    raise Unreadable(mend.fill(names=", ".join(near[:4])))


@cache
def _choice_names(key: str, choices: tuple[tuple[str, Text], ...]) -> dict[str, str]:
    return spellings(dict(choices), choice_aliases(key))


def nearest(written: str, names: Iterable[str], limit: int = 1) -> list[str]:
    found = process.extract(written[:100], list(names), scorer=_likeness, limit=limit, score_cutoff=55)
    return [name for name, _, _ in found]


def _likeness(written: str, name: str, **_: Any) -> float:
    """Close spelling, or the same start: `power` is near `powerkw`."""
    return max(fuzz.ratio(written, name), 80 if len(written) > 2 and name.startswith(written) else 0)


def read_flag(value: Any) -> bool:
    written = unicodedata.normalize("NFKC", read_text(value) if not isinstance(value, bool) else str(value)).lower()
    # The enquiry form offers "はい / Yes".
    written = re.sub(r"^(はい)\s*/\s*yes$|^(いいえ)\s*/\s*no$", r"\1\2", written)
    if written not in _YES | _NO:
        raise Unreadable(Text("true か false で指定してください。", "is neither yes nor no; write true or false."))
    return written in _YES


def read_text(value: Any) -> str:
    if isinstance(value, datetime.date) or (type(value) in (int, float) and abs(value) < 1e15):
        return str(value)
    if not isinstance(value, str):
        raise Unreadable(Text("文字列を一つ、引用符で囲んで指定してください。", "must be one text; put it in quotes."))
    if len(value) > MAX_CELL_CHARACTERS:
        mend = Text(
            "上限の {most} 文字を超えています。短くしてください。",
            "is too long; no text may have over {most} characters.",
        )
        raise Unreadable(mend.fill(most=f"{MAX_CELL_CHARACTERS:,}"))
    text = value.replace("\r\n", "\n").strip()
    for character in text:
        if unicodedata.category(character) in ("Cc", "Cs") and character not in "\n\t":
            mend = Text("制御文字 U+{code} を削除してください。", "holds the control character U+{code}; remove it.")
            raise Unreadable(mend.fill(code=f"{ord(character):04X}"))
    return text
