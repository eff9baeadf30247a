"""A finished design, and its JSON form."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from datasheet.catalog.reader import Publication
from datasheet.catalog.table import Source
from datasheet.engine.record import MEASUREMENTS, Check, Status, Step
from datasheet.engine.summary import Summary
from datasheet.text import Text

SCHEMA = 1


class Condition(NamedTuple):
    """One line of the duty. `assumed` marks a default that the job did not state."""

    key: str
    label: Text
    value: Text
    symbol: str
    assumed: bool


class Alternative(NamedTuple):
    """A runner-up. `pins` are the job keys that select it."""

    order_code: str
    status: Status
    values: Mapping[str, Any]
    pins: Mapping[str, Any]
    reason: Text


class Fix(NamedTuple):
    """Job keys that make a failed design pass. The changed job has been designed to prove it."""

    changes: Mapping[str, Any]
    order_code: str
    status: Status
    text: Text


@dataclass(frozen=True)
class Design:
    family: str
    status: Status
    values: Mapping[str, Any]
    # The keys that the user gave, and those that pin this very design.
    job: Mapping[str, Any] = field(repr=False)
    pins: Mapping[str, Any] = field(repr=False)
    duty: Sequence[Condition] = field(repr=False)
    steps: Sequence[Step] = field(repr=False)
    checks: Sequence[Check] = field(repr=False)
    fix: Fix | None = field(repr=False)
    # How the candidates were ranked, how many there were, and the results that tell them apart.
    rule: Sequence[Text] = field(repr=False)
    candidates: int = field(repr=False)
    compared: Sequence[str] = field(repr=False)
    alternatives: Sequence[Alternative] = field(repr=False)
    summary: Summary = field(repr=False)
    publications: Mapping[str, Publication] = field(repr=False)

    @property
    def sound(self) -> bool:
        """Whether the belt will do, though it may have been measured as wrongly tensioned."""
        return all(check.status != "fail" or check.id in MEASUREMENTS for check in self.checks)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        described = {
            "schema": SCHEMA,
            "family": self.family,
            "status": self.status,
            "job": self.job,
            "values": self.values,
            "pins": self.pins,
            "steps": [self._step(step) for step in self.steps],
            "checks": [self._check(check) for check in self.checks],
            "fix": self.fix,
            "rule": self.rule,
            "alternatives": self.alternatives,
        }
        return {name: plain(part) for name, part in described.items()}

    def cite(self, source: Source) -> Text:
        if not source.catalog:
            return source.place
        publication = self.publications[source.catalog]
        return Text.join([publication.maker, publication.title, source.place], " ", ", ")

    def _step(self, step: Step) -> dict[str, Any]:
        names = "id label symbol formula substituted value result unit basis reason remark"
        described = {name: getattr(step, name) for name in names.split()}
        return described | {"source": self.cite(step.source), "errata": [doubt.text for doubt in step.doubts]}

    def _check(self, check: Check) -> dict[str, Any]:
        names = "id label status value limit minimum maximum unit used remedy"
        return {name: getattr(check, name) for name in names.split()} | {"source": self.cite(check.source)}


def plain(value: Any) -> Any:
    """The same in JSON's types."""
    if isinstance(value, Text):
        return value.to_dict()
    if isinstance(value, datetime.date):
        return value.isoformat()
    if hasattr(value, "_asdict"):
        return plain(value._asdict())
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value
