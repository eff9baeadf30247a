"""Steps shared by belts that a table rates by the small pulley's diameter and speed."""

from collections.abc import Sequence

from datasheet.catalog.grid import Grid
from datasheet.catalog.table import Row
from datasheet.engine import drive
from datasheet.engine.calculation import Calculation, Where
from datasheet.engine.drive import Drive, Run
from datasheet.engine.expression import Symbol
from datasheet.engine.interpolation import read_curve, read_patch
from datasheet.engine.job import DriveJob
from datasheet.engine.summary import Curve
from datasheet.text import Text


def base_rating(
    job: DriveJob, calc: Calculation, grid: Grid, shafts: Drive, key: str = "base_rating_kw"
) -> Symbol | None:
    """The rating at the small pulley, or None with a failed check that names the table's range."""
    size, speed = shafts.small.value, shafts.small_rpm.value
    size_rated = calc.check("rated_pulley", size, grid.source, minimum=grid.sizes[0], maximum=grid.sizes[-1])
    speeds = grid.rated_speeds(size) or grid.speeds
    change = drive.speed_change(job, min(max(speed, speeds[0]), speeds[-1]) / speed)
    speed_rated = calc.check("rated_speed", speed, grid.source, minimum=speeds[0], maximum=speeds[-1], change=change)
    if not (size_rated and speed_rated):
        return None
    patch = grid.around(speed, size)
    if patch is None:
        calc.require("rating", False, Text.same("—"), calc.text("limit.rated"), grid.source, remedy="empty_cell")
        return None
    return read_patch(calc, key, "P_s", grid, patch, shafts.small_rpm, shafts.small)


def arc_factor(
    calc: Calculation, rows: Sequence[Row], shafts: Drive, run: Run, source: Where, key: str, symbol: str
) -> Symbol | None:
    """The factor at (D − d)/C, or None with a failed check where the wrap is less than the table's."""
    ratio = calc.step("arc_ratio", "x", shafts.pulleys.spread / run.center, source)
    most = rows[-1]["ratio"]
    least_center = shafts.pulleys.spread.value / most
    if not calc.check("arc_ratio", ratio.value, rows[0].table.source, maximum=most, least_center=least_center):
        return None
    return read_curve(calc, key, symbol, rows, "ratio", "arc_factor", ratio)


def capacity_curve(grid: Grid, size: float, factor: float, label: Text, governs: bool) -> Curve:
    """The table's rating against speed at one pulley size, times the design's factors and count."""
    patches = ((speed, grid.around(speed, size)) for speed in grid.speeds)
    return Curve(label, [(speed, patch.value * factor) for speed, patch in patches if patch], governs)
