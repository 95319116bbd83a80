import pytest

from tests.support.designs import problems, ratios, reference, results


def test_the_four_soils():
    case = reference("studies/traction")
    found = results(case["design"])["traction"]
    assert [soil["weight"] for soil in found["soils"]] == pytest.approx(case["recomputed"]["weight"])
    for source, tolerance in (("recomputed", 0.005), ("published", 0.011)):
        expected = pytest.approx(case[source]["efficiency"], abs=tolerance)
        assert [soil["efficiency"] for soil in found["soils"]] == expected
    assert found["weight"] == pytest.approx(0.12 * 8.3 + 0.05 * 5 + 0.21 * 4.3 + 0.62 * 3.9)


def test_speeds_power_and_ratios_feed_the_synthesis():
    design = reference("studies/traction")["design"] | {"synthesis": {}, "input_speed": 2000}
    design["traction"] |= {"lowest_speed": 3.6, "highest_speed": 14.4, "gear_count": 3}
    design["traction"] |= {"mechanical_efficiency": 0.8, "wheel_radius": 0.4, "turbine_torque": 50}
    found, force = results(design), 2 + 0.02 * 4.567
    assert found["traction"]["speeds"] == pytest.approx([3.6, 7.2, 14.4])
    assert found["traction"]["engine_power"] == pytest.approx(force / 0.8)
    assert found["traction"]["overall_ratios"] == pytest.approx([10 * force, 5 * force, 2.5 * force])
    assert ratios(found["synthesis"]["schemes"][0]["design"]) == pytest.approx([4, 2, 1])


def test_a_range_that_misses_the_best_weight_says_so():
    design = reference("studies/traction")["design"]
    design["traction"]["weight_max"] = 6
    assert "seedbed is an end of the range" in results(design)["warnings"][0]
    design["traction"]["weight_max"] = 2.1
    assert "the wheels spin" in problems(design)[0]
