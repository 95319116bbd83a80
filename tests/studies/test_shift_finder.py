import pytest

from tests.support.designs import reference, results, simpson


def test_it_finds_the_zf_8hp_unaided():
    case = reference("zf-8hp70")
    table = {gear["name"]: set(gear["engaged"]) for gear in case["design"].pop("gears")}
    found = results(case["design"] | {"shift_finder": True})["shift_finder"]
    assert len(found["combinations"]) == 32
    assert {gear["name"]: set(gear["engaged"]) for gear in found["proposed"]} == table
    published = [figures["ratio"] for figures in case["published"] if "ratio" in figures]
    assert [gear["ratio"] for gear in found["proposed"]] == pytest.approx(published, abs=5.1e-5)
    assert [gear["changes"] for gear in found["proposed"]] == [None] + [1] * 8


def test_the_simpsons_combinations_and_its_double_shift():
    found = results(simpson(shift_finder=True))["shift_finder"]
    status = {" ".join(c["engaged"]): c["status"] for c in found["combinations"]}
    assert [status[key] for key in ("C1", "C2 B1", "B1 B2", "C1 B2")] == [
        "neutral",
        "tie-up",
        "output held",
        "ok",
    ]
    design = simpson(shift_finder=True, gears=[])
    design["clutches"][1]["name"] = "direct"
    assert [gear["name"] for gear in results(design)["shift_finder"]["proposed"]] == ["R", "1", "2", "3"]


def test_a_shift_that_swaps_two_elements_is_marked():
    """Two two-speed stages in series: from second to third, both change."""
    stages = [("in", "mid", -1.5), ("mid", "out", -9)]
    design = simpson(
        shift_finder=True,
        gears=[],
        sets=[{"name": f"P{a}", "sun": a, "ring": f"r{a}", "carrier": b, "k": k} for a, b, k in stages],
        clutches=[{"name": f"C{a}", "from": a, "to": b} for a, b, _ in stages],
        brakes=[{"name": f"B{a}", "shaft": f"r{a}"} for a, _, _ in stages],
    )
    proposed = results(design)["shift_finder"]["proposed"]
    assert [(gear["ratio"], gear["changes"]) for gear in proposed] == [(25, None), (10, 1), (2.5, 2), (1, 1)]
