"""Names that are safe as a file, an address and an id, whatever a user has called a type."""

import hashlib
import re

_PLAIN = re.compile(r"[a-z0-9]+([-.][a-z0-9]+)*")
_LONGEST = 40


def slug(name: str, *, unique: bool = False) -> str:
    """A name that had to be changed, or that must differ from one like it, gets a hash of the original."""
    lowered = name.lower()
    if not unique and name.isascii() and len(name) <= _LONGEST and _PLAIN.fullmatch(lowered):
        return lowered
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return "-".join([*re.findall("[a-z0-9]+", lowered[:_LONGEST]), digest])
