"""What a user wrote for a key, as the type that the key has."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from rapidfuzz import fuzz, process

from datasheet.engine.keys import Key
from datasheet.jobs.dates import read_date
from datasheet.jobs.quantities import Unreadable, read_number
from datasheet.text import Text, fold

_YES = {"true", "yes", "y", "on", "1", "はい", "あり", "有", "有り", "○", "〇"}
_NO = {"false", "no", "n", "off", "0", "いいえ", "なし", "無", "無し", "×"}
_MOST_CHOICES_LISTED = 12


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def read_value(key: Key, value: Any, decimal_commas: bool = False) -> Any:
    match key.kind:
        case "number":
            return read_number(value, key.unit, decimal_commas)
        case "whole":
            number = read_number(value, key.unit, decimal_commas)
            if not number.is_integer():
                raise Unreadable(Text("整数で指定してください。", "is not a whole number; round it."))
            return int(number)
        case "flag":
            return _read_flag(value)
        case "date":
            return read_date(value)
        case "choice":
            return read_choice(value, key.choices)
        case "names":
            names = value if isinstance(value, list | tuple) else re.split("[,;、，；\n]", _read_text(value))
            return tuple(_read_text(name) for name in names if not is_blank(name))
    return _read_text(value)


def read_choice(value: Any, choices: Mapping[str, Text]) -> str:
    """A choice by its name, or by its label in either language."""
    written = fold(_read_text(value))
    names = {fold(spelling): choice for choice, label in choices.items() for spelling in (label.ja, label.en)}
    names |= {fold(choice): choice for choice in choices}
    if written in names:
        return names[written]
    near = list(dict.fromkeys(names[name] for name in nearest(written, names, limit=_MOST_CHOICES_LISTED)))
    if len(choices) <= _MOST_CHOICES_LISTED or not near:
        mend = Text("選択肢にありません。次から選んでください: {names}。", "is not a choice; use one of {names}.")
        raise Unreadable(mend.fill(names=", ".join(choices)))
    mend = Text("選択肢にありません。近いもの: {names}。", "is not a choice; the nearest are {names}.")
    raise Unreadable(mend.fill(names=", ".join(near[:4])))


def nearest(written: str, names: Iterable[str], limit: int = 1) -> list[str]:
    found = process.extract(written[:100], list(names), scorer=_likeness, limit=limit, score_cutoff=55)
    return [name for name, _, _ in found]


def _likeness(written: str, name: str, **_: Any) -> float:
    """Close spelling, or the same start: `power` is near `powerkw`."""
    return max(fuzz.ratio(written, name), 80 if len(written) > 2 and name.startswith(written) else 0)


def _read_flag(value: Any) -> bool:
    written = unicodedata.normalize("NFKC", _read_text(value) if not isinstance(value, bool) else str(value)).lower()
    if written not in _YES | _NO:
        raise Unreadable(Text("true か false で指定してください。", "is neither yes nor no; write true or false."))
    return written in _YES


def _read_text(value: Any) -> str:
    if isinstance(value, datetime.date) or (type(value) in (int, float) and abs(value) < 1e15):
        return str(value)
    if not isinstance(value, str):
        raise Unreadable(Text("文字列を一つ、引用符で囲んで指定してください。", "must be one text; put it in quotes."))
    text = value.replace("\r\n", "\n").strip()
    for character in text:
        if unicodedata.category(character) in ("Cc", "Cs") and character not in "\n\t":
            mend = Text("制御文字 U+{code} を削除してください。", "holds the control character U+{code}; remove it.")
            raise Unreadable(mend.fill(code=f"{ord(character):04X}"))
    return text
