"""Wear against hours or dates, with the thresholds as labelled lines."""

import datetime
import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from reportlab.graphics.shapes import Circle, Drawing, Line, Polygon, PolyLine, Shape, String
from reportlab.lib.colors import Color, white
from reportlab.lib.units import mm

from fleet import display
from reports.pdf.kit.style import BRAND, INK, LINE, MUTED, REGULAR, WIDTH, look_of, printable

_LEFT, _RIGHT, _BOTTOM, _TOP = 38, 66, 28, 18
_DASHES: tuple[list[float], ...] = ([], [5, 2], [1, 2])
Scale = Callable[[float], float]


class Series(NamedTuple):
    name: str
    points: Sequence[tuple[float, float]]  # (ring hours or a date's ordinal, wear)


def wear_chart(
    series: Sequence[Series],
    thresholds: Sequence[tuple[str, str, float]] = (),
    y_title: str = "Wear, % of limit",
    by_date: bool = False,
    height: float = 58 * mm,
) -> Drawing:
    """`thresholds` are (status, label, wear). Series differ in dash and marker, not in colour."""
    drawing = Drawing(WIDTH, height)
    points = [point for each in series for point in each.points] or [(0, 0)]
    xs = [x for x, _ in points]
    x_labels = _date_ticks(min(xs), max(xs)) if by_date else _hour_ticks(max(xs))
    x_ticks = list(x_labels)
    y_ticks = _ticks(0, 1.05 * max([*(y for _, y in points), *(t[2] for t in thresholds)]))
    x_of = _scale(x_ticks, _LEFT, WIDTH - _RIGHT)
    y_of = _scale(y_ticks, _BOTTOM, height - _TOP)
    for y in y_ticks:
        drawing.add(
            Line(_LEFT, y_of(y), WIDTH - _RIGHT, y_of(y), strokeColor=LINE, strokeWidth=0.4)
        )
        drawing.add(_label(_LEFT - 4, y_of(y) - 2.5, f"{y:g}", "end"))
    for x, words in x_labels.items():
        drawing.add(
            Line(x_of(x), _BOTTOM, x_of(x), _BOTTOM - 3, strokeColor=MUTED, strokeWidth=0.5)
        )
        drawing.add(_label(x_of(x), _BOTTOM - 12, words, "middle"))
    drawing.add(
        _label(x_of(sum(x_ticks) / len(x_ticks)), 4, "Date" if by_date else "Ring hours", "middle")
    )
    drawing.add(_label(0, height - 9, y_title))
    _draw_thresholds(drawing, thresholds, y_of)
    for index, each in enumerate(series):
        _draw_series(drawing, index, [(x_of(x), y_of(y)) for x, y in each.points])
        key_x = 150 + 115 * index
        _draw_series(drawing, index, [(key_x, height - 6.5), (key_x + 18, height - 6.5)])
        drawing.add(_label(key_x + 25, height - 9, each.name, colour=INK))
    return drawing


def _ticks(low: float, high: float, least_step: float = 1e-4) -> list[float]:
    rough = max((high - low) / 7, least_step)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough)
    first = math.floor(low / step)
    return [index * step for index in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _hour_ticks(last: float) -> dict[float, str]:
    return {hours: f"{hours:.0f}" for hours in _ticks(0, last, least_step=1)}


def _date_ticks(first: float, last: float) -> dict[float, str]:
    """Years for a long life, days for a short one."""
    start, end = (datetime.date.fromordinal(max(int(day), 1)) for day in (first, last))
    if end.year - start.year >= 2:
        years = map(int, _ticks(start.year, end.year + 1, least_step=1))
        return {datetime.date(year, 1, 1).toordinal(): str(year) for year in years}
    offsets = _ticks(0, last - first, least_step=1)
    return {first + days: display.day(start + datetime.timedelta(days)) for days in offsets}


def _scale(ticks: list[float], start: float, end: float) -> Scale:
    return lambda value: start + (value - ticks[0]) / (ticks[-1] - ticks[0]) * (end - start)


def _label(
    x: float,
    y: float,
    words: str,
    anchor: Literal["start", "middle", "end"] = "start",
    colour: Color = MUTED,
) -> String:
    return String(
        x, y, printable(words), fontName=REGULAR, fontSize=7.5, textAnchor=anchor, fillColor=colour
    )


def _draw_thresholds(
    drawing: Drawing, thresholds: Sequence[tuple[str, str, float]], y_of: Scale
) -> None:
    label_y = 0.0
    for status, words, wear in sorted(thresholds, key=lambda threshold: threshold[2]):
        look, y = look_of(status), y_of(wear)
        dash = [] if status == "replace" else [3, 2]
        drawing.add(
            Line(
                _LEFT,
                y,
                WIDTH - _RIGHT,
                y,
                strokeColor=look.colour,
                strokeWidth=0.8,
                strokeDashArray=dash,
            )
        )
        label_y = max(y - 2.5, label_y + 8)  # lines close together keep their labels apart
        drawing.add(_label(WIDTH - _RIGHT + 4, label_y, f"{look.sign} {words}", colour=look.colour))


def _draw_series(drawing: Drawing, index: int, points: list[tuple[float, float]]) -> None:
    if len(points) > 1:
        path = [value for point in points for value in point]
        dash = _DASHES[index % 3]
        drawing.add(PolyLine(path, strokeColor=BRAND, strokeWidth=1.1, strokeDashArray=dash))
    for x, y in points:
        drawing.add(_marker(index % 3, x, y))


def _marker(index: int, x: float, y: float) -> Shape:
    if index == 0:
        return Circle(x, y, 2, fillColor=BRAND, strokeColor=None)
    square = [x - 2, y - 2, x + 2, y - 2, x + 2, y + 2, x - 2, y + 2]
    triangle = [x - 2.5, y - 2, x + 2.5, y - 2, x, y + 2.5]
    return Polygon(square if index == 1 else triangle, fillColor=white, strokeColor=BRAND)
