"""Jobs whose values an independent script computed, and geometry from published sources."""

import json
import math

import pytest
from samples import FLAT, ROOT, design

from datasheet.engine.expression import Symbol
from datasheet.engine.families import FAMILY_NAMES
from datasheet.engine.geometry import Pulleys

CASES = json.loads((ROOT / "tests/data/design_cases.json").read_text())
CASES = [case for case in CASES if case["job"]["family"] in FAMILY_NAMES]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["job"]["family"])
def test_reference_case(case):
    result = design(case["job"])
    assert {key: result.values[key] for key in case["values"]} == pytest.approx(case["values"], rel=0.002)
    assert (result.status != "fail") == case["passes"]


def test_shigley_chapter_17():
    values = design(FLAT, driver_pulley_mm="6 in", driven_pulley_mm="18 in", center_mm="96 in").values
    assert math.radians(values["wrap_angle_deg"]) == pytest.approx(3.016511, abs=1e-6)
    assert values["inner_length_mm"] / 25.4 == pytest.approx(230.074, abs=1e-3)


@pytest.mark.parametrize(("teeth", "length", "center"), [((25, 60), 1250, 408.70), ((40, 40), 5360, 2480)])
def test_optibelt_t10_centres(teeth, length, center):
    pulleys = Pulleys(*(Symbol("d", count * 10 / math.pi) for count in teeth))
    assert pulleys.center_for(length) == pytest.approx(center, abs=0.005)


def test_the_short_formula_is_11_mm_short_on_an_extreme_drive():
    short = 2 * 700 + math.pi / 2 * 1100 + 900**2 / (4 * 700)
    assert Pulleys(Symbol("d", 100), Symbol("D", 1000)).length_at(700) - short == pytest.approx(11, abs=0.6)
