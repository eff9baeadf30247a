"""What became of a row. It holds only JSON's types, so that a later run can report it without designing again."""

from typing import TYPE_CHECKING, Any, NamedTuple

from datasheet.glossary import term
from datasheet.text import Text

if TYPE_CHECKING:
    from datasheet.engine.result import Design

Outcome = dict[str, Any]
VERDICTS = {
    "ok": Text("適合", "OK"),
    "warning": Text("注意", "WARNING"),
    "fail": Text("不適合", "FAIL"),
    "error": Text("エラー", "ERROR"),
}


class RowResult(NamedTuple):
    """`position` is the row's number, or the column's letters. `report` is a file name in the output folder."""

    sheet: str
    position: int | str
    title: dict[str, str]
    outcome: Outcome
    report: str | None = None
    reused: bool = False

    @property
    def status(self) -> str:
        """ok, warning or fail as for a design, or error for a row without a report."""
        return str(self.outcome["status"])

    @property
    def messages(self) -> list[Text]:
        return [Text(**message) for message in self.outcome["messages"]]

    def to_dict(self) -> dict[str, Any]:
        outcome = {name: self.outcome[name] for name in ("status", "order_code", "values", "messages")}
        where = {"sheet": self.sheet or None, "row": self.position}
        return where | self.title | outcome | {"report": self.report, "reused": self.reused}


def designed(design: "Design", warnings: list[Text]) -> Outcome:
    flagged = sorted((check for check in design.checks if check.remedy), key=lambda check: check.status != "fail")
    messages = [*(check.remedy for check in flagged), design.fix and design.fix.text, *warnings]
    figures = []
    for figure in design.summary.figures:
        # A figure that is one result goes into the summary as a number, which can be sorted and summed.
        key = figure.keys[0] if len(figure.keys) == 1 else ""
        number = design.values.get(key)
        if type(number) in (int, float) and term(key).label == figure.label:
            figures.append({"label": figure.label.to_dict(), "unit": term(key).unit, "value": number})
        else:
            figures.append({"label": figure.label.to_dict(), "unit": "", "value": figure.value.to_dict()})
    return {
        "status": design.status,
        "order_code": design.values["order_code"],
        "values": dict(design.values),
        "figures": figures,
        "messages": [message.to_dict() for message in messages if message],
    }


def refused(messages: list[Text]) -> Outcome:
    said = [message.to_dict() for message in messages]
    return {"status": "error", "order_code": None, "values": {}, "figures": [], "messages": said}
