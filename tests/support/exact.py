"""A second solver, in fractions, that shares no code or method with the product's.

It takes sets known by k with one input and one output, and tries every combination of flows.
"""

from fractions import Fraction
from itertools import product


def solve_linear(equations, unknowns):
    """Each equation is ({unknown: coefficient}, right side). None if they contradict, or for a free value."""
    rows = [[Fraction(terms.get(u, 0)) for u in unknowns] + [Fraction(side)] for terms, side in equations]
    pivots = []
    for column in range(len(unknowns)):
        top = len(pivots)
        found = next((r for r in range(top, len(rows)) if rows[r][column]), None)
        if found is not None:
            rows[top], rows[found] = rows[found], rows[top]
            lead = rows[top] = [value / rows[top][column] for value in rows[top]]
            rows = [
                r if r is lead else [a - r[column] * b for a, b in zip(r, lead, strict=True)] for r in rows
            ]
            pivots.append(column)
    if any(row[-1] for row in rows[len(pivots) :]):
        return None
    fixed = {
        unknowns[c]: row[-1] for c, row in zip(pivots, rows, strict=False) if sum(map(bool, row[:-1])) == 1
    }
    return dict.fromkeys(unknowns) | fixed


def _exact(number):
    return Fraction(str(number))


def _rows(design, gear, flows):
    rows = {}
    for part in design["sets"]:
        u = _exact(part["k"]) * _exact(part.get("efficiency", 1)) ** flows.get(part["name"], 0)
        rows[part["name"]] = {part["sun"]: 1, part["ring"]: -u, part["carrier"]: u - 1}
    rows |= {
        c["name"]: {c["from"]: 1, c["to"]: -1} for c in design["clutches"] if c["name"] in gear["engaged"]
    }
    return rows | {b["name"]: {b["shaft"]: 1} for b in design["brakes"] if b["name"] in gear["engaged"]}


def speeds(design, gear):
    rows = _rows(design, gear, {}).values()
    shafts = sorted({shaft for row in rows for shaft in row} - {"0"})
    return solve_linear([*((row, 0) for row in rows), ({"in": 1}, 1)], shafts)


def torques(design, gear, flows):
    """Each device's, and under "out" the torque on the load."""
    rows = _rows(design, gear, flows)
    shafts = {shaft for row in rows.values() for shaft in row} - {"0"}
    balances = [
        (
            {name: row.get(shaft, 0) for name, row in rows.items()} | {"out": int(shaft == "out")},
            int(shaft == "in"),
        )
        for shaft in shafts
    ]
    return solve_linear(balances, [*rows, "out"])


def lossy_answers(design, gear):
    """The torques of every combination of flows that agrees with itself and drives the load."""
    w = speeds(design, gear) | {"0": 0}
    relative = {part["name"]: w[part["sun"]] - w[part["carrier"]] for part in design["sets"]}
    for signs in product(*((1, -1) if speed else (0,) for speed in relative.values())):
        flows = dict(zip(relative, signs, strict=True))
        found = torques(design, gear, flows)
        usable = found and None not in found.values() and found["out"] * w["out"] > 0
        if usable and all(found[name] * relative[name] * flows[name] >= 0 for name in flows):
            yield found
