"""Designs that many tests use, and short ways to solve them."""

import json
from copy import deepcopy
from pathlib import Path

import pytest

from converters import public as sunring

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = sorted(path.stem for path in ROOT.glob("workbooks/*.json"))
REFERENCES = sorted(path.stem for path in ROOT.glob("tests/reference/*.json"))

_SIMPSON = {
    "format": 1,
    "title": "Simpson",
    "input": "in",
    "output": "out",
    "input_speed": 2000,
    "input_torque": 100,
    "sets": [
        {"name": "P1", "sun": "sun", "ring": "r1", "carrier": "out", "k": -2, "efficiency": 0.97},
        {"name": "P2", "sun": "sun", "ring": "out", "carrier": "c2", "k": -2.5, "efficiency": 0.97},
    ],
    "clutches": [{"name": "C1", "from": "in", "to": "r1"}, {"name": "C2", "from": "in", "to": "sun"}],
    "brakes": [{"name": "B1", "shaft": "sun"}, {"name": "B2", "shaft": "c2"}],
    "gears": [
        {"name": "1", "engaged": ["C1", "B2"]},
        {"name": "2", "engaged": ["C1", "B1"]},
        {"name": "3", "engaged": ["C1", "C2"]},
        {"name": "R", "engaged": ["C2", "B2"]},
    ],
}


def simpson(**changes):
    return deepcopy(_SIMPSON) | changes


def simpson_ratios(a=2, b=2.5):
    """By hand, with a and b the ring-to-sun ratios of P1 and P2."""
    return [1 + (1 + b) / a, 1 + 1 / a, 1, -b]


def one_set(sun="in", ring="0", carrier="out", **part):
    part = {"name": "P", "sun": sun, "ring": ring, "carrier": carrier, **part}
    return {"format": 1, "input": "in", "output": "out", "sets": [part]}


def reference(name):
    return json.loads((ROOT / "tests" / "reference" / f"{name}.json").read_bytes())


def example(name):
    archive = json.loads((ROOT / "workbooks" / f"{name}.json").read_bytes())
    return {key: value for key, value in archive.items() if key not in ("results", "sunring")}


def results(source):
    return sunring.solve(source).to_dict()["results"]


def gears(source):
    return results(source)["gears"]


def ratios(source):
    return [gear["ratio"] for gear in gears(source)]


def problems(source):
    """The lines with which it is refused."""
    with pytest.raises(sunring.InputError) as refusal:
        sunring.solve(source)
    return str(refusal.value).splitlines()


def assert_holds(found, expected, tolerance=1e-9, where=""):
    """`found` has all that `expected` has, and may have more."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value, tolerance, f"{where}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for index, value in enumerate(expected):
            assert_holds(found[index], value, tolerance, f"{where}[{index}]")
    elif expected is None or isinstance(expected, str | bool):
        assert found == expected, f"{where}: {found!r}, not {expected!r}"
    else:
        assert found == pytest.approx(float(expected), rel=1e-9, abs=tolerance), where
