"""The published and the exact figures of every reference design, by each way into Sunring."""

import json

import pytest

from tests.support.books import run, solved
from tests.support.designs import REFERENCES, assert_holds, gears, reference
from tests.support.ooxml import faults_of


def assert_matches(found, case):
    assert_holds(found, case["exact"])
    by_name = {gear["name"]: gear for gear in found}
    for figures in case.get("published", ()):
        tolerance = figures.pop("tolerance")
        assert_holds(by_name[figures["name"]], figures, tolerance, figures["name"])


@pytest.mark.parametrize("name", REFERENCES)
def test_from_json(name, tmp_path, capsysbinary):
    case = reference(name)
    (path := tmp_path / "design.json").write_text(json.dumps(case["design"]))
    assert run("solve", path, "--json") == 0
    assert_matches(json.loads(capsysbinary.readouterr().out)["results"]["gears"], case)


@pytest.mark.parametrize("name", REFERENCES)
def test_from_a_workbook(name, tmp_path):
    case = reference(name)
    assert_matches(gears(path := solved(case["design"], tmp_path / "book.xlsx")), case)
    assert faults_of(path) == []


@pytest.mark.parametrize("name", REFERENCES)
def test_after_libreoffice_has_saved_the_workbook(name, tmp_path, office):
    case = reference(name)
    saved = office.resaved(solved(case["design"], tmp_path / "book.xlsx"), tmp_path / "saved.xlsx")
    assert run("solve", saved) == 0
    assert_matches(gears(saved), case)
    assert faults_of(saved) == []


def test_algins_direct_gear_with_the_flows_that_he_forces():
    """Table 4 gives losses to sets that turn as a block."""
    design = reference("mzkt-7922")["design"]
    design["gears"][1]["flow"] = {"D1": -1, "D2": 1}
    assert_holds(gears(design)[1]["torques"], {"F2": -0.633, "D1": 0.744, "D2": 0.256}, 0.00055)
