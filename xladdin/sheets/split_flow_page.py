"""The twelve split-flow schemes side by side, with the charts of the paper."""

import math
from collections.abc import Sequence

from ..model.scope import Array
from ..studies.regions import spans_in_words
from ..studies.split_flow import K_RANGE, Scheme, SplitFlowResult
from .page import BAD, GOOD, WORD, Cell, Chart, Page, figure, fixed, flag

_MOST_ROWS = 21
_NAMES = {
    "wheel": "Turbine (schemes 1-6) or pump (7-12) speed",
    "sun": "Sun speed",
    "ring": "Ring speed",
    "carrier": "Carrier speed",
    "planet": "Planet speed",
    "torque_ratio": "Overall torque ratio",
    "efficiency": "Efficiency",
    "converter_share": "Power through the converter",
}
_UNITS = {
    "torque_ratio": "Output / input torque",
    "efficiency": "Output / input power",
    "converter_share": "Share of input power",
}


def _verdict_row(scheme: Scheme) -> list[Cell | str]:
    low, high = scheme.converter_range
    modes = "; ".join(f"{mode} {spans_in_words([span])}" for mode, span in scheme.modes.items())
    return [
        Cell(scheme.scheme, WORD),
        *(Cell(shaft, WORD) for shaft in scheme.members.values()),
        *(Cell("no bound", WORD) if end is None else figure(end, fixed(3)) for end in (low, high)),
        figure(scheme.peak_speed, fixed(2)),
        *(
            figure(end, fixed(2))
            for end in ((scheme.k_ranges[0][0], scheme.k_ranges[0][1]) if scheme.k_ranges else (None, None))
        ),
        flag(scheme.verdict, GOOD if scheme.verdict.startswith("Good") else BAD),
        modes or "none",
    ]


def _block(
    page: Page, key: str, x_title: str, x: Array, series: Sequence[dict[str, Array]], suffix: str
) -> Chart:
    wheel = ["turbine"] * 6 + ["pump"] * 6
    step = math.ceil((len(x) - 1) / (_MOST_ROWS - 1))
    page.heading(_NAMES[key] + suffix)
    rows = []
    for at in sorted({*range(0, len(x), step), len(x) - 1}):
        values = (
            points[own if key == "wheel" else key][at] for points, own in zip(series, wheel, strict=True)
        )
        rows.append(
            [
                figure(x[at], fixed(2)),
                *(figure(v, fixed(3)) if math.isfinite(v) else Cell(None, WORD) for v in values),
            ]
        )
    top = page.table([x_title, *(f"Scheme {n}" for n in range(1, 13))], rows)
    y_title = _UNITS.get(key, "Speed / input speed")
    return Chart(
        _NAMES[key] + suffix,
        x_title,
        y_title,
        top,
        page.row - 1,
        0,
        tuple(range(1, 13)),
        x_range=(x[0], x[-1]),
    )


def fill_split_flow(page: Page, found: SplitFlowResult) -> None:
    page.widest = 32
    page.heading(
        f"The twelve schemes at k = {found.k:g}",
        "The converter's range is turbine over pump speed; 0 to 1 is normal. Abnormal modes are given by output "
        f"over input speed. The bearings hold while every member and planet stays below {found.speed_limit:.3g} "
        f"times the input speed; k is tried from {K_RANGE[0]:g} to {K_RANGE[1]:g}, and a dash means that no k will do.",
    )
    headers = [
        "Scheme",
        "Sun",
        "Ring",
        "Carrier",
        "Converter from",
        "Converter to",
        "Top speed / input",
        "Safe k from",
        "Safe k to",
    ]
    page.table([*headers, "Verdict", "Abnormal modes"], map(_verdict_row, found.schemes))
    points = [scheme.points for scheme in found.schemes]
    keys = [key for key in _NAMES if key == "wheel" or key in points[0]]
    # The charts stand above their tables, so room is kept for them first.
    charts_row = page.row
    page.row += math.ceil((len(keys) + 5) / 2) * 20
    charts = [_block(page, key, "Output / input speed", points[0]["speed_ratio"], points, "") for key in keys]
    stalls = [scheme.stall for scheme in found.schemes]
    charts += [_block(page, key, "k", found.stall_k, stalls, " at stall") for key in keys[:5]]
    page.row = charts_row
    for place in range(0, len(charts), 2):
        page.show(*charts[place : place + 2], size=(620, 360))
