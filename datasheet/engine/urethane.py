"""Steps that Mitsuboshi's polyurethane belts share."""

from collections.abc import Mapping

from datasheet.engine.calculation import Calculation
from datasheet.engine.drive import Run
from datasheet.engine.expression import Expression, Symbol, cos, sin
from datasheet.engine.figures import texts
from datasheet.engine.record import Status
from datasheet.engine.surroundings import check_environment, check_ordinary_temperature
from datasheet.text import Text

LESS_GRIP: Mapping[str, Status] = {"oily-dusty": "warning", "wet": "warning"}


def check_surroundings(calc: Calculation, environment: str, verdicts: Mapping[str, Status] = LESS_GRIP) -> None:
    """The manual gives polyurethane an upper temperature, and no lower one."""
    limit = calc.catalog.row("urethane_constants", name="temperature_max")
    source = limit.source._replace(place=limit.text("where"))
    top, value = limit["value"], calc.job.temperature_c
    calc.check("temperature", value, source, maximum=top, remedy="too_hot", change={"temperature_c": top})
    if value < calc.rules["room_min"]:
        check_ordinary_temperature(calc)
    check_environment(calc, environment, source._replace(place=Text("安全上の注意", "Safety notes")), verdicts)


def driving_tension(calc: Calculation, arc: Symbol, power_per_speed: Expression) -> Expression:
    """The V-belt initial tension of the Polymax reference notes, without its centrifugal term."""
    const = calc.catalog.constants("polymax_constants")
    return const["tension_constant"] * ((const["tension_ratio"] - arc) / arc) * power_per_speed


def estimate_tension(calc: Calculation, design_power: Symbol, speed: Symbol, arc: Symbol, run: Run) -> None:
    """For belts whose pages give no tension: the Polymax method, which is the usual one for V-belts."""
    const = calc.catalog.constants("polymax_constants")
    initial = calc.derive("pretension_n", "T_o", driving_tension(calc, arc, design_power / speed), "v_tension")
    span = calc.derive("span_mm", "L_s", run.center * cos(run.span_angle), "geometry")
    calc.derive("deflection_mm", "δ", span / const["span_per_deflection"], "v_tension")
    least = calc.derive("deflection_force_min_n", "F_δmin", initial / const["tension_per_force"], "v_tension")
    calc.derive("deflection_force_max_n", "F_δmax", const["new_belt_factor"] * least, "v_tension")
    calc.derive("shaft_load_n", "F_s", 2 * (const["new_belt_factor"] * initial) * sin(run.wrap / 2), "v_tension")


def safety(calc: Calculation) -> list[Text]:
    return texts(calc, "safety", "isolate", "guard", "no_lifting", "runaway", "hot", "no_cutting")
