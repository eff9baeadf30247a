"""One duty, in terms that every drive family can take."""

from typing import Annotated, Any, Literal

from pydantic import Field

from datasheet.engine.job import DriveJob

Environment = Literal["normal", "oily-dusty", "wet"]
Fluctuation = Literal["very-light", "light", "medium", "heavy"]
Motor = Literal["normal", "high-torque"]
Hours = Annotated[float, Field(ge=0.01, le=24)]


class Duty(DriveJob):
    load: Fluctuation = "light"
    motor: Motor = "normal"
    hours_per_day: Hours = 24.0
    environment: Environment = "normal"

    def drive_keys(self) -> dict[str, Any]:
        """The stated keys that all drives share."""
        return self.model_dump(include=set(DriveJob.model_fields) - {"family", "belt"}, exclude_unset=True)
