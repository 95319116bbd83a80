"""A solved gear in words."""

from ..model.results import GearResult
from .rows import Case
from .solver import Solved, solve_case
from .speeds import fighting


def _listed(names: list[str]) -> str:
    return ", ".join(names[:12]) + (f" and {len(names) - 12} more" if len(names) > 12 else "")


def _verdict(solved: Solved, case: Case) -> str:
    result = solved.result
    if result.status == "tie-up":
        involved = fighting(solved.motion)
        elements = [name for name in involved if name in result.slip]
        further = [name for name in involved if name.startswith("the speed of") and len(case.speeds) > 1]
        result.fighting = (elements + further) or involved
        if len(result.fighting) == 1:
            return f"Tie-up: {result.fighting[0]} stops the input"
        return f"Tie-up: {_listed(result.fighting)} fight each other"
    if result.status == "neutral":
        return f"Neutral: {_listed(result.free_shafts)} can turn freely"
    if result.status == "self-locking":
        return "Self-locking: friction takes all the power"
    flags = [
        ("output stands still", result.ratio is None),
        ("outside the converter's curve", result.outside_curve),
        ("torques unknown", result.output_torque is None and not result.outside_curve),
        ("output drives", result.output_drives),
        ("overspeed", bool(result.overspeed)),
        ("circulating power", bool(result.circulating)),
    ]
    return ", ".join(word for word, raised in flags if raised).capitalize() or "OK"


def _warnings(result: GearResult, case: Case) -> list[str]:
    design, warnings = case.train.design, []
    for name in result.overspeed:
        limit = f"{result.planet_limits[name]:.0f} {design.speed_unit}"
        warnings.append(f"Overspeed: the planets of {name} run faster than their limit of {limit}.")
    if result.status == "ok" and result.free_shafts:
        warnings.append(f"Idle at an undetermined speed: {_listed(result.free_shafts)}.")
    if result.member_torques and (
        shared := [name for name, torque in result.torques.items() if torque is None]
    ):
        warnings.append(f"The torque split among {_listed(shared)} is undetermined: they do the same job.")
    return warnings


def solve_gear(case: Case) -> GearResult:
    """Solve one operating point, with its verdict and warnings."""
    solved = solve_case(case)
    solved.result.verdict = _verdict(solved, case)
    solved.result.warnings = _warnings(solved.result, case) + solved.notes
    return solved.result
