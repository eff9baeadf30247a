"""The format of a catalogue folder's manifest.toml and texts.toml."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, RootModel

Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Words(_Strict):
    ja: str
    en: str


class Column(Words):
    type: Literal["number", "text", "flag"] = "number"
    unit: str = ""
    optional: bool = False
    # Which of two readings a design takes, where a cell is suspect or editions disagree.
    safer: Literal["lower", "higher"] | None = None
    references: Annotated[str, Field(pattern=r"^\w+\.\w+$")] | None = None


class Matrix(_Strict):
    """A CSV laid out as printed: its numeric headers are values of `across`, and its cells of `value`."""

    across: Name
    value: Name


class Table(_Strict):
    number: Words
    title: Words
    key: list[Name]
    basis: Literal["catalog", "derived"] = "catalog"
    matrix: Matrix | None = None
    columns: dict[Name, Column]


class Erratum(_Strict):
    """A suspect cell or, without `row`, a remark on a whole table."""

    table: Name
    row: dict[Name, float | str] | None = None
    column: Name | None = None
    printed: float | None = None
    estimate: float | None = None
    reason: Words


class Lost(_Strict):
    """A chart that our copy of the catalogue lacks, and what stands in for it."""

    number: Words
    instead: Words


class Manifest(_Strict):
    format: Literal[1]
    maker: Words
    title: Words
    editions: dict[str, Words] = {}
    tables: dict[Name, Table] = {}
    errata: list[Erratum] = []
    lost: list[Lost] = []


class Texts(RootModel[dict[str, dict[str, Words]]]):
    """Prose by kind, then by name."""
