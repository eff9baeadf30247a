import pytest
from samples import GUIDED, assert_fails_and_is_mended, check, design, flagged

PLAIN = {"family": "conveyor", "width_mm": 300, "length_m": 5, "speed_m_min": 60, "load_kg_m": 20, "belt_kg_m": 0.5}
PLAIN |= {"support": "rollers"}


def test_a_downhill_conveyor_is_sized_on_the_magnitude_and_needs_a_brake():
    result = design(PLAIN, lift_m=-1)
    pull = 0.05 * 20.5 * 5 + 0.05 * 0.5 * 5 - 20
    assert (result.values["pull_kgf"], result.values["effective_tension_n"]) == pytest.approx((pull, -pull * 9.80665))
    assert flagged(result) == {"brake": "warning"}


def test_a_load_that_balances_the_friction_does_not_hide_the_empty_run():
    assert "empty_run" in flagged(design(PLAIN, lift_m=-0.2625))


@pytest.mark.parametrize(("use", "belt"), [(None, "HBLT"), ("food", "FHBLT"), ("heat", "HHBLT")])
def test_the_type_follows_the_use(use, belt):
    assert design(PLAIN, use=use).values["belt"] == belt


def test_an_open_width_is_the_least_that_carries_the_tension():
    # 52.5 kgf of pull; formula 5 leaves 4 − 1.5 kgf/cm for it, so 21 cm, and formula 4 needs 22.3 cm.
    assert design(PLAIN, width_mm=None, support="steel-plate").values["width_mm"] == 250


@pytest.mark.parametrize(
    ("key", "name", "belt", "status"),
    [
        ("chemicals", "soap", "HBLTDS", "ok"),
        ("chemicals", "ﾄﾙｴﾝ", "HBLTDS", "fail"),
        ("chemicals", "切削油", "LHBLTDSG", "warning"),
        ("chemicals", "Sulfuric acid (98%)", "OHBLTDS", "fail"),
        ("chemicals", "hydrochloric acid 5%", "HBLTDS", "ok"),
        ("chemicals", "塩酸", "HBLTDS", "fail"),
        ("foods", "バター", "SHBLTDS", "ok"),
        ("foods", "butter", "SHBLTDSG", "fail"),
        ("foods", "syrup", "SHBLTDSG", "fail"),
        ("foods", "coffee bean", "HBLTDS", "ok"),
    ],
)
def test_resistance_in_either_language(key, name, belt, status):
    assert check(design(GUIDED | {key: name}, belt=belt), key[:-1]).status == status


@pytest.mark.parametrize("name", ["acetone", "ethanol"])
def test_what_the_table_lacks_is_not_listed_and_never_fine(name):
    found = check(design(GUIDED, chemicals=[name]), "chemical")
    assert found.status == "warning"
    assert "not listed" in found.remedy.en


@pytest.mark.parametrize(
    ("changes", "belt"),
    [
        ({}, "HBLTDSG"),
        ({"chemicals": "machine oil, 切削油"}, "OHBLTDSG"),
        ({"antistatic": True}, "DHBLTDS"),
        ({"goods": "carton-empty", "lift_m": 1.2}, "LHBLTDSG"),
        ({"goods": "carton-empty", "lift_m": 1.2, "clean": True}, "HBLTDSG"),
        ({"load_kg": 200}, "HBLTDS"),
    ],
)
def test_the_guided_type_follows_what_it_carries(changes, belt):
    result = design(GUIDED | changes)
    assert (result.status, result.values["belt"]) == ("ok", belt)


def test_a_chemical_that_attacks_every_type_fails_without_a_fix():
    result = design(GUIDED, chemicals=["toluene"])
    assert (result.status, result.fix) == ("fail", None)


@pytest.mark.parametrize(
    ("job", "check_id"),
    [
        (PLAIN | {"plies": 4}, "plies"),
        (PLAIN | {"plies": 3, "belt": "HBLT"}, "belt_tension"),
        (PLAIN | {"load_kg_m": 900}, "belt_tension"),
        (GUIDED | {"goods": "granules-round", "lift_m": 0.1}, "incline"),
        (GUIDED | {"antistatic": True, "belt": "HBLTDS"}, "static"),
    ],
)
def test_a_broken_limit_fails_with_a_fix_that_passes(job, check_id):
    assert_fails_and_is_mended(job, check_id)
