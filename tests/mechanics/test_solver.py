"""Small trains worked by hand."""

import math

import pytest

from tests.support.designs import assert_holds, gears, one_set, ratios, reference, results, simpson


@pytest.mark.parametrize(
    ("part", "k", "planet_ratio"),
    [
        ({"k": -3}, -3, -1),
        ({"k": 3, "kind": "simple"}, -3, -1),
        ({"k": 3}, 3, None),
        ({"teeth": {"sun": 24, "planet": 18, "ring": 60}}, -2.5, -0.75),
        ({"teeth": {"sun": 30, "planet": 15, "ring": 90}, "kind": "double-planet"}, 3, -0.5),
        ({"teeth": {"sun": 20, "planet": 40, "planet_at_ring": 20, "ring": 80}}, -8, -2),
        ({"teeth": {"sun": 20, "planet": 40, "planet_at_ring": 24, "ring": 36}, "kind": "two-sun"}, 3, -2),
        (
            {"teeth": {"sun": 80, "planet": 40, "planet_at_ring": 20, "ring": 60}, "kind": "two-ring"},
            1.5,
            0.5,
        ),
    ],
)
def test_each_kind_of_set_with_its_ring_held(part, k, planet_ratio):
    planet = planet_ratio and (1 - 1 / (1 - k)) / planet_ratio
    assert_holds(gears(one_set(**part))[0], {"ratio": 1 - k, "planet_speeds": {"P": planet}})


def test_every_member_of_a_lossy_set():
    (gear,) = gears(
        one_set(k=-3, efficiency=0.9) | {"input_torque": 100, "input_speed": 50, "speed_unit": "rad/s"}
    )
    assert_holds(gear["member_torques"]["P"], {"sun": 100, "ring": 270, "carrier": -370})
    assert_holds(gear["ideal_member_torques"]["P"], {"sun": 100, "ring": 300, "carrier": -400})
    assert_holds(gear, {"efficiency": 0.925, "power_through": {"P": 5}, "power_lost": {"P": 0.375}})


def test_meshes_and_a_lossy_shaft_in_series():
    design = one_set() | {
        "sets": [],
        "meshes": [
            {"name": "G1", "from": "in", "to": "1", "teeth": {"from": 20, "to": 60}, "efficiency": 0.98},
            {"name": "G2", "from": 1, "to": "2", "teeth": {"from": 20, "to": 80}, "internal": True},
        ],
        "lossy_shafts": [{"name": "cardan", "from": "2", "to": "out", "efficiency": 0.99}],
    }
    assert_holds(gears(design)[0], {"ratio": -12, "efficiency": 0.98 * 0.99})


def test_verdicts_name_the_cause_and_other_gears_still_solve():
    design = simpson()
    design["gears"] += [{"name": "N", "engaged": ["C1"]}, {"name": "T", "engaged": ["C2", "B1", "C1"]}]
    *driving, neutral, tied = gears(design)
    assert [gear["status"] for gear in driving] == ["ok"] * 4
    assert set(neutral["free_shafts"]) == {"sun", "c2", "out"}
    assert (neutral["ratio"], neutral["speeds"]["r1"], neutral["torques"]["C1"]) == (None, 2000, None)
    assert (tied["status"], tied["fighting"]) == ("tie-up", ["C2", "B1"])


def test_two_brakes_that_do_one_job_leave_only_their_split_unknown():
    design = simpson()
    design["brakes"].append({"name": "band", "shaft": "sun"})
    design["gears"][1]["engaged"].append("band")
    expected = {"status": "ok", "output_torque": 148.5, "torques": {"B1": None, "band": None, "C1": 100}}
    assert_holds(gears(design)[1], expected)


def test_steps_spread_and_worst_loads():
    found = results(simpson())
    assert_holds([gear["step"] for gear in found["gears"]], [None, 2.75 / 1.5, 1.5, None])
    assert_holds(found, {"spread": 2.75, "worst": {"B2": {"torque": {"value": 342.5, "gear": "R"}}}})


def test_circulating_power_and_its_loop():
    assert not any(gear["circulating"] for gear in gears(simpson()))
    # A set whose sun is geared back to its carrier: w_sun = 2 w_c, so w_ring = w_c / 2 for k = -2.
    design = one_set("s", "out", "in", k=-2) | {
        "meshes": [{"name": "G", "from": "s", "to": "in", "ratio": 2}]
    }
    (gear,) = gears(design)
    # The ring takes -2, so the sun takes -1 at speed 2: twice the input's power comes back.
    assert_holds(
        gear, {"ratio": 2, "circulating": True, "circulating_share": 2, "loop": ["in", "P", "s", "G"]}
    )


def test_a_power_take_off_takes_its_share():
    design = one_set(k=-3) | {
        "meshes": [{"name": "G", "from": "in", "to": "pto", "ratio": -2}],
        "gears": [{"name": "1", "torques": {"pto": 0.5}}],
    }
    assert_holds(gears(design)[0], {"output_torque": 3, "efficiency": 1})


def test_a_hybrid_with_engine_and_wheel_speed_given():
    gear = {"name": "1", "speeds": {"out": 1000}, "reactions": ["mg1"]}
    design = one_set("mg1", "out", "in", k=-2.6) | {"input_speed": 2000, "input_torque": 90, "gears": [gear]}
    assert_holds(
        gears(design)[0], {"speeds": {"mg1": 4600}, "output_torque": 65, "shaft_torques": {"mg1": -25}}
    )


def test_overspeed_and_the_highest_safe_input_speed():
    design = reference("two-range")["design"] | {"limits": {"planet_speed": 300}}
    low, high = gears(design)
    assert (low["overspeed"], high["overspeed"]) == ([], ["P1"])
    assert (low["max_input_speed"], high["max_input_speed"]) == pytest.approx((300, 75))


def test_a_ravigneaux_mesh_by_mesh():
    def mesh(name, first, second, teeth, **more):
        teeth = dict(zip(("from", "to"), teeth, strict=True))
        return {"name": name, "from": first, "to": second, "carrier": "c", "teeth": teeth, **more}

    design = one_set() | {
        "sets": [],
        "meshes": [
            mesh("a", "in", "short", (31, 24)),
            mesh("b", "short", "long", (24, 25)),
            mesh("c", "big", "long", (38, 25)),
            mesh("d", "long", "out", (25, 88), internal=True),
        ],
        "brakes": [{"name": "L", "shaft": "c"}, {"name": "I", "shaft": "big"}],
        "gears": [{"name": "1", "engaged": ["L"]}, {"name": "2", "engaged": ["I"]}],
    }
    assert ratios(design) == pytest.approx([88 / 31, 88 * (31 + 38) / (31 * (88 + 38))])


def test_an_efficiency_on_a_row_of_a_preparatory_table():
    rows = [
        {"name": "set", "cells": {"in": 1, "r": "-k", "out": "k-1"}, "efficiency": 0.9},
        {"name": "brake", "cells": {"r": "T"}},
    ]
    design = one_set() | {
        "sets": [],
        "parameters": {"k": -3},
        "table": {"unknowns": ["in", "r", "out"], "rows": rows},
        "gears": [{"name": str(on), "parameters": {"T": on}} for on in (1, 0)],
    }
    assert_holds(gears(design), [{"ratio": 4, "output_torque": 3.7}, {"status": "neutral"}])


def with_converter(wiring, speed):
    curve = [{"speed_ratio": 0, "torque_ratio": 3}, {"speed_ratio": 0.8, "torque_ratio": 1}]
    return one_set(*wiring.split(), k=-2) | {
        "converters": [{"name": "C", "pump": "in", "turbine": "t", "curve": curve}],
        "gears": [{"name": "1", "speeds": {"out": speed}}],
    }


def test_a_split_flow_converter():
    """Turbine at 0.4, so its torque ratio is 2. The sun takes T, the ring 2T, the pump T; so T is 1/2."""
    (gear,) = gears(with_converter("in t out", 0.6))
    assert_holds(gear, {"torque_ratio": 1.5, "efficiency": 0.9, "converters": {"C": {"power_share": 0.5}}})


@pytest.mark.parametrize(("wiring", "speed"), [("in t out", 0.2), ("in t out", 0.95), ("out t in", 1.6)])
def test_no_torque_is_given_outside_a_converters_curve(wiring, speed):
    (gear,) = gears(with_converter(wiring, speed))
    assert (gear["output_torque"], gear["efficiency"], gear["outside_curve"]) == (None, None, True)


def test_no_torque_is_given_for_a_converter_driven_by_its_turbine():
    """The sun and the ring take torque of one sign, so a turbine that turns forwards would drive the load."""
    design = with_converter("t out in", 1.3)
    design["converters"][0]["curve"][0]["torque_ratio"] = 2
    (gear,) = gears(design)
    assert gear["speeds"]["t"] == pytest.approx(0.4)
    assert gear["outside_curve"]
    assert gear["efficiency"] is None


def test_a_standstill_still_has_a_ratio_and_no_false_power():
    (gear,) = gears(one_set(k=-3) | {"input_speed": 0})
    assert (gear["ratio"], gear["speeds"]["out"], gear["efficiency"]) == (4, 0, None)
    assert math.isclose(gear["output_torque"], 4)
