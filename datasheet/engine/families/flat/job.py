"""The keys of a flat job."""

from collections.abc import Collection
from typing import Annotated, Literal

from pydantic import Field

from datasheet.catalog.reader import Catalog
from datasheet.engine.job import DriveJob, Width
from datasheet.text import Text


class FlatJob(DriveJob):
    width_mm: Width | None = None
    pulley_width_mm: Width | None = None
    load: Literal["very-light", "light", "heavy"] = "light"
    environment: Literal["normal", "oily-dusty"] = "normal"
    layout: Literal["open", "crossed"] = "open"
    fixed_centers: bool = False
    traction_coefficient: Annotated[float, Field(ge=0.01, le=1)] | None = None

    @classmethod
    def choices(cls, catalog: Catalog) -> dict[str, dict[str, Text]]:
        return {"belt": {belt: Text.same(belt) for belt in types_for(catalog, ("transmission", "conveying"))}}


def types_for(catalog: Catalog, uses: Collection[str]) -> list[str]:
    rows = catalog.rows("flat_types")
    return [row["belt"] for row in rows if catalog.row("flat_series", series=row["series"])["use"] in uses]
