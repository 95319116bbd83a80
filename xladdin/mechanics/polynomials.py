"""Just enough algebra for closed forms: polynomials, their determinants and their factors."""

import random
from collections import Counter
from fractions import Fraction
from itertools import chain
from math import prod

Monomial = tuple[str, ...]
Polynomial = dict[Monomial, Fraction]
Matrix = list[dict[str, Polynomial]]

UNIT: Polynomial = {(): Fraction(1)}
_MOST_TERMS = 400
_MOST_MINORS = 5000


class TooLong(Exception):
    """The closed form would be of no use to a reader."""


def constant(value: Fraction | int) -> Polynomial:
    return {(): Fraction(value)} if value else {}


def variable(name: str) -> Polynomial:
    return {(name,): Fraction(1)}


def plus(a: Polynomial, b: Polynomial, factor: int = 1) -> Polynomial:
    total = dict(a)
    for monomial, coefficient in b.items():
        total[monomial] = total.get(monomial, 0) + factor * coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def product(a: Polynomial, b: Polynomial) -> Polynomial:
    if len(a) * len(b) > 4 * _MOST_TERMS:
        raise TooLong
    total: Polynomial = {}
    for first, x in a.items():
        for second, y in b.items():
            monomial = tuple(sorted(first + second))
            total[monomial] = total[monomial] + x * y if monomial in total else x * y
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def determinant(rows: Matrix, columns: list[str]) -> list[Polynomial]:
    """Factors of the determinant. Rows and columns with one entry each give a factor of their own."""
    rows, columns = [{c: row[c] for c in row if c in columns} for row in rows], list(columns)
    found: list[Polynomial] = []
    while rows:
        uses = Counter(column for row in rows for column in row)
        lone = ((i, c) for i, row in enumerate(rows) for c in row if len(row) == 1 or uses[c] == 1)
        if (entry := next(lone, None)) is None:
            return [*found, _expanded(rows, columns)]
        index, column = entry
        found += [rows.pop(index)[column], constant((-1) ** (index + columns.index(column)))]
        columns.remove(column)
        for row in rows:
            row.pop(column, None)
    return found


def _expanded(rows: Matrix, columns: list[str]) -> Polynomial:
    minors: dict[frozenset[int], Polynomial] = {frozenset(): UNIT}
    for row in rows:
        larger: dict[frozenset[int], Polynomial] = {}
        for used, minor in minors.items():
            for column, entry in row.items():
                if (place := columns.index(column)) not in used:
                    sign = (-1) ** sum(other > place for other in used)
                    larger[used | {place}] = plus(larger.get(used | {place}, {}), product(minor, entry), sign)
        minors = larger
        if sum(map(len, minors.values())) > _MOST_MINORS:
            raise TooLong
    return next(iter(minors.values()), {})


def _split(whole: Polynomial) -> list[Polynomial]:
    """Factors that share no variable.

    x and y are in different ones if f(x, y) f(x', y') = f(x, y') f(x', y).
    """
    names = sorted({name for monomial in whole for name in monomial})
    if len(names) < 2:
        return [whole]
    if len(whole) > _MOST_TERMS:
        raise TooLong
    draw = random.Random(0)
    here, there = ({name: draw.randrange(2, 10**6) for name in names} for _ in range(2))
    scale = prod({c.denominator for c in whole.values()})
    terms = [(monomial, int(c * scale)) for monomial, c in whole.items()]

    def at(*moved: str) -> int:
        point = here | {name: there[name] for name in moved}
        return sum(c * prod([point[name] for name in monomial]) for monomial, c in terms)

    base, one_moved, group = at(), {name: at(name) for name in names}, [names[0]]
    for x in group:
        group += [y for y in names if y not in group and base * at(x, y) != one_moved[x] * one_moved[y]]
    if len(group) == len(names):
        return [whole]
    halves = {m: (tuple(n for n in m if n in group), tuple(n for n in m if n not in group)) for m in whole}
    some = next(iter(whole))
    inner = {a: whole[m] for m, (a, b) in halves.items() if b == halves[some][1]}
    outer = {b: whole[m] / whole[some] for m, (a, b) in halves.items() if a == halves[some][0]}
    return [inner, *_split(outer)] if product(inner, outer) == whole else [whole]


Factor = tuple[tuple[Monomial, Fraction], ...]


def quotient(top: list[Polynomial], bottom: list[Polynomial]) -> tuple[Fraction, list[Factor], list[Factor]]:
    """A number, and the factors above and below the line that do not cancel. `bottom` is not zero."""
    if not all(top):
        return Fraction(0), [], []
    scale, powers = Fraction(1), Counter[Factor]()
    for polynomials, power in ((top, 1), (bottom, -1)):
        for factor in chain.from_iterable(map(_split, polynomials)):
            terms = sorted(factor.items(), key=lambda term: (len(term[0]), term[0]))
            scale *= terms[0][1] ** power
            if terms[-1][0]:
                powers[tuple((monomial, c / terms[0][1]) for monomial, c in terms)] += power
    return scale, list((+powers).elements()), list((-powers).elements())
