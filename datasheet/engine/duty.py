"""One duty, in terms that every drive family can take."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from datasheet.catalog.reader import Catalog
from datasheet.engine.job import Conflict, DriveJob
from datasheet.text import Text

Environment = Literal["normal", "oily-dusty", "wet"]
Fluctuation = Literal["very-light", "light", "medium", "heavy"]
Motor = Literal["normal", "high-torque"]
Hours = Annotated[float, Field(ge=0.01, le=24)]


class Duty(DriveJob):
    load: Fluctuation = "light"
    motor: Motor = "normal"
    hours_per_day: Hours = 24.0
    environment: Environment = "normal"

    @classmethod
    def conflicts(cls, given: Mapping[str, Any], catalog: Catalog) -> Iterator[Conflict]:
        yield from super().conflicts(given, catalog)
        if "belt" in given:
            yield Conflict(
                "belt",
                Text("比較では形式を指定できません。削除してください。", "a comparison pins no belt; remove it."),
            )

    def drive_keys(self) -> dict[str, Any]:
        """The stated keys that all drives share."""
        return self.model_dump(include=set(DriveJob.model_fields) - {"family", "belt"}, exclude_unset=True)
