"""Maps: curves for one axis; a coloured grid and a surface for two."""

import math
from typing import Any

import numpy as np

from ..model.design import Design
from ..studies.maps import MARKS, MapResult
from .page import (
    BAD,
    GOOD,
    HEADER,
    PERCENT,
    PLAIN,
    RED,
    WORD,
    Cell,
    Chart,
    Page,
    Picture,
    Style,
    figure,
    number_style,
)
from .pictures.raster import png_of
from .pictures.surface import shade, surface

_CURVE_POINTS, _GRID_ROWS, _GRID_COLUMNS, _SURFACE_POINTS = 61, 36, 15, 41
_SHORT = dict(zip(MARKS, ("", "back", "gap", "locks", "neutral", "tie-up", "n/a"), strict=True))
_GAP = WORD._replace(fill="#D9DDE1", italic=True)


def unit_of(text: str, design: Design) -> str:
    """The label for an axis or a result, with its unit where it has one."""
    head, tail = text.partition(".")[0].lower(), text.rpartition(".")[2].lower()
    if "ratio" in tail or "share" in tail or text in design.parameters:
        return text
    for word, unit in (
        ("speed", design.speed_unit),
        ("slip", design.speed_unit),
        ("torque", "N·m"),
        ("power", "kW"),
    ):
        if word in head:
            return f"{text} ({unit})"
    return text


def _sampled(count: int, most: int) -> Any:
    """Evenly spaced points, both ends included."""
    return np.unique(np.append(np.arange(0, count, math.ceil(max(count - 1, 1) / (most - 1))), count - 1))


def _style(text: str, values: Any) -> Style:
    return PERCENT if text.endswith(("efficiency", "share")) else number_style(values.ravel().tolist(), 4)


def _curves(page: Page, found: MapResult, design: Design) -> None:
    name, axis = found.axes[0]
    # Where a gap begins or ends is always shown, so that no line is drawn across one.
    changes = np.flatnonzero(np.diff(found.marks))[:40]
    at = np.unique(np.concatenate([_sampled(len(axis), _CURVE_POINTS), changes, changes + 1]))
    labels = {text: unit_of(text, design) for text in found.values}
    units: dict[str, list[str]] = {}
    for text, label in labels.items():
        kind = "Efficiency" if text.endswith("efficiency") else label.removeprefix(text).strip() or text
        units.setdefault(kind, []).append(text)
    series: list[tuple[str, Any, Style]] = []
    groups = []
    for kind, texts in units.items():
        start = len(series) + 1
        series += [
            (labels[text], found.values[text][at], _style(text, found.values[text][at])) for text in texts
        ]
        if limited := [text for text in texts if text in found.limits]:
            shown, limit = (
                np.concatenate([found.values[text][at] for text in limited]),
                found.limits[limited[0]],
            )
            signs = [sign for sign in (1, -1) if (sign * shown > 0).any()] or [1]
            series += [
                ("Limit" if s > 0 else "-Limit", np.full(len(at), s * abs(limit)), series[-1][2])
                for s in signs
            ]
        title = labels[texts[0]] if len(texts) == 1 else f"Value {kind}" if kind.startswith("(") else kind
        groups.append((title, tuple(range(start, len(series) + 1))))
    first_figure = len(page.figures)
    for place in range(0, len(groups), 2):
        page.show(
            *(
                Chart(found.name, unit_of(name, design), y, 0, 0, 0, columns)
                for y, columns in groups[place : place + 2]
            )
        )
    axis_style, rows = number_style(axis[at].tolist(), 4), []
    for row, point in enumerate(at):
        word = MARKS[found.marks[point]] or ("admissible" if found.admissible[point] else "over the limit")
        # A gap stays empty, since a chart would draw a dash as 0.
        cells = [
            figure(values[row], style) if math.isfinite(values[row]) else Cell(None, _GAP)
            for _, values, style in series
        ]
        rows.append(
            [
                figure(axis[point], axis_style),
                *cells,
                Cell(word, WORD._replace(fill=GOOD if found.admissible[point] else BAD)),
            ]
        )
    top = page.table([unit_of(name, design), *(label for label, _, _ in series), "Verdict"], rows)
    for index in range(first_figure, len(page.figures)):
        chart = page.figures[index].content
        assert isinstance(chart, Chart)
        chart = chart._replace(top=top, bottom=page.row - 1, x_range=(float(axis.min()), float(axis.max())))
        page.figures[index] = page.figures[index]._replace(content=chart)
    if len(at) < len(axis):
        page.paragraph(f"{len(at)} of {len(axis):,} points are shown. The JSON archive has them all.")


def _grid(page: Page, found: MapResult, text: str, design: Design) -> None:
    (down, first), (across, second) = found.axes
    rows, columns = _sampled(len(first), _GRID_ROWS), _sampled(len(second), _GRID_COLUMNS)
    values = found.values[text][np.ix_(rows, columns)]
    style, known = _style(text, values), values[np.isfinite(values)]
    low, high = (known.min(), known.max()) if known.size else (0, 1)
    over = found.excess[text] > 1e-9 if text in found.excess else np.zeros(found.marks.shape, dtype=bool)
    page.line(
        f"{unit_of(text, design)}: {unit_of(down, design)} down, {unit_of(across, design)} across",
        PLAIN._replace(bold=True),
    )
    heads = [
        HEADER._replace(number=number_style(axis[at].tolist(), 4).number, wrap=False)
        for axis, at in ((first, rows), (second, columns))
    ]
    page.add([Cell(f"{down} \\ {across}", HEADER), *(figure(second[column], heads[1]) for column in columns)])
    for row, line in zip(rows, values, strict=True):
        cells = [figure(first[row], heads[0])]
        for column, value in zip(columns, line, strict=True):
            if not math.isfinite(value):
                cells.append(Cell(_SHORT[MARKS[found.marks[row, column]]] or "gap", _GAP))
            elif over[row, column]:
                cells.append(
                    figure(value, style._replace(fill=BAD, colour=RED, number=style.number + '" !"'))
                )
            else:
                cells.append(figure(value, style._replace(fill=shade((value - low) / ((high - low) or 1)))))
        page.add(cells)
    key = ["A darker cell is a higher value."] + ["A red cell with ! is beyond the limit."] * bool(over.any())
    key += [
        f'"{_SHORT[MARKS[mark]]}": {MARKS[mark]}.'
        for mark in np.flatnonzero(np.bincount(found.marks.ravel()))
        if mark
    ]
    if values.size < found.marks.size:
        key.append(f"{values.size} of {found.marks.size:,} points are shown; the JSON archive has them all.")
    page.paragraph(" ".join(key))
    rows, columns = _sampled(len(first), _SURFACE_POINTS), _sampled(len(second), _SURFACE_POINTS)
    if len(rows) > 1 and len(columns) > 1 and known.size:
        labels = [unit_of(label, design) for label in (down, across, text)]
        chosen = np.ix_(rows, columns)
        scene = surface(
            found.name,
            labels,
            first[rows],
            second[columns],
            found.values[text][chosen],
            over[chosen],
            found.limits.get(text),
        )
        page.show(Picture(scene.title, png_of(scene)), size=(scene.width, scene.height))


def fill_maps(page: Page, maps: list[MapResult], design: Design) -> None:
    for found in maps:
        page.heading(f"{found.name} ({f'gear {found.gear}' if found.gear else 'worst of all gears'})")
        page.paragraph(found.region, PLAIN)
        if len(found.axes) == 1:
            _curves(page, found, design)
        else:
            for text in found.values:
                _grid(page, found, text, design)
        page.row += 1
