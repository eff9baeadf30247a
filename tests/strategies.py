"""Random jobs of every family."""

from hypothesis import strategies as st

from datasheet.catalog.reader import open_catalog
from datasheet.engine.families import load_family
from datasheet.engine.keys import keys_of


def between(low, high, decimals=0):
    scale = 10**decimals
    return st.integers(round(low * scale), round(high * scale)).map(lambda number: number / scale)


def one_of(*choices):
    return st.sampled_from(choices)


def keys(family):
    return keys_of(load_family(family).job_model, open_catalog())


def choice(family, key):
    return one_of(*keys(family)[key].choices)


@st.composite
def drives(draw, family, power, small, speed, required=None, optional=None):
    diameter, ratio, rpm = draw(between(*small)), draw(between(1, 3, 2)), draw(between(*speed))
    driver, driven = draw(st.permutations([diameter, round(diameter * ratio)]))
    job = {
        "family": family,
        "power_kw": draw(between(*power, 3)),
        "driver_rpm": rpm,
        "center_mm": round((driver + driven) * draw(between(0.7, 3, 1))),
    }
    ratio_keys = {"driver_pulley_mm": driver, "driven_pulley_mm": driven, "driven_rpm": round(rpm * driver / driven, 1)}
    for left_out in draw(one_of(["driven_rpm"], ["driven_pulley_mm"], ["driver_pulley_mm"], list(ratio_keys)[:2])):
        del ratio_keys[left_out]
    return job | ratio_keys | draw(st.fixed_dictionaries(required or {}, optional=optional or {}))


def choices(family, *names):
    return {name: choice(family, name) for name in names}


PLAUSIBLE = {
    "flat": drives(
        "flat",
        power=(0.2, 60),
        small=(50, 400),
        speed=(300, 3600),
        optional=choices("flat", "load", "environment", "layout") | {"fixed_centers": st.booleans()},
    ),
    "polymax": drives(
        "polymax",
        power=(0.02, 8),
        small=(20, 120),
        speed=(1000, 5000),
        required=choices("polymax", "machine"),
        optional=choices("polymax", "motor", "duty", "life_rank", "construction"),
    ),
}


def _any_value(key):
    match key.kind:
        case "number":
            inside = st.floats(key.minimum, key.maximum)
            return st.one_of(one_of(key.minimum, key.maximum), inside, st.floats(key.minimum, min(key.maximum, 60)))
        case "whole":
            return st.integers(key.minimum, key.maximum)
        case "flag":
            return st.booleans()
        case "choice":
            return one_of(*key.choices)
        case "date":
            return st.dates()
    return st.text(max_size=8)


JUNK = st.one_of(
    st.none(),
    st.floats(),
    st.integers(),
    st.text(max_size=8),
    st.lists(st.integers(), max_size=2),
    st.binary(max_size=2),
)


@st.composite
def wild(draw, family, junk=False):
    """A plausible job with a few keys set to anything within their bounds, or to anything at all."""
    job = draw(PLAUSIBLE[family])
    described = keys(family)
    for name in draw(st.lists(one_of(*[name for name in described if name != "family"]), min_size=1, max_size=4)):
        job[name] = draw(JUNK if junk else _any_value(described[name]))
    return job
