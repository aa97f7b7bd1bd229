# SPDX-License-Identifier: GPL-2.0-only
"""Draws one strip: each line's waveform under the intervals that end on it, then the ruler."""

from typing import Iterator, Optional

from . import canvas
from .axis import LEFT, RIGHT, Axis
from .dimension import LANE_HEIGHT, Dimension
from .events import Interval, line_of
from .waveform import Waveform
from .wording import ms

WAVE_HEIGHT = 18
ROW_GAP = 4
RULER_HEIGHT = 34
RULER_FONT_SIZE = 10
LOSS_LABEL = "events lost"


class Strip:
    def __init__(self, axis: Axis, waveforms: dict[str, Waveform], intervals: list[Interval],
                 top: float) -> None:
        self._axis = axis
        self._waveforms = waveforms
        self._top = top
        self._wave_tops: dict[Optional[str], float] = {}
        self._dimensions: list[tuple[Dimension, float]] = []

        y = top
        # None collects the intervals that end on an edge that this tool does not know.
        for line in (*waveforms, None):
            placed: list[Dimension] = []
            for interval in intervals:
                if line_of(interval.rule.to_edge) == line and axis.meets(*interval.span):
                    dimension = Dimension(interval, axis, labelled=axis.holds(interval.end_us))
                    dimension.place(placed)
                    placed.append(dimension)
            self._dimensions += [(each, y + (each.lane + 0.5) * LANE_HEIGHT) for each in placed]
            y += max((each.lane + 1 for each in placed), default=0) * LANE_HEIGHT
            if line:
                self._wave_tops[line] = y + ROW_GAP
                y += WAVE_HEIGHT + 2 * ROW_GAP
        self._ruler_y = y + ROW_GAP
        self.bottom = self._ruler_y + RULER_HEIGHT

    def draw(self, origin_us: int, resumed_us: list[int]) -> str:
        # Later parts cover earlier ones, so no line runs through a label.
        return "".join([
            *self._shading(),
            *self._extension_lines(),
            *(canvas.element("g", "".join(self._waveform(line)), class_=f"line {line}")
              for line in self._waveforms),
            *self._ruler(origin_us),
            *self._losses(resumed_us),
            *(dimension.draw(y) for dimension, y in self._dimensions),
        ])

    def _shading(self) -> Iterator[str]:
        for dimension, _ in self._dimensions:
            if dimension.interval.broken:
                yield canvas.rect(dimension.start_x, self._top, dimension.end_x - dimension.start_x,
                                  self._ruler_y - self._top, fill=canvas.PINK)

    def _extension_lines(self) -> Iterator[str]:
        for dimension, y in self._dimensions:
            interval = dimension.interval
            for time_us, edge_name in ((interval.start_us, interval.rule.from_edge),
                                       (interval.end_us, interval.rule.to_edge)):
                wave_top = self._wave_tops.get(line_of(edge_name))
                if wave_top is not None and self._axis.holds(time_us):
                    x = self._axis.x(time_us)
                    far_side = wave_top + WAVE_HEIGHT if wave_top > y else wave_top
                    yield canvas.polyline([(x, y), (x, far_side)], stroke_width=0.7,
                                          stroke=canvas.RED if interval.broken else canvas.BLUE,
                                          stroke_dasharray="2 2")

    def _waveform(self, line: str) -> Iterator[str]:
        axis, waveform, top = self._axis, self._waveforms[line], self._wave_tops[line]
        yield canvas.text(LEFT - 8, top + 13, line, text_anchor="end", font_weight="bold",
                          font_size=12)
        if waveform.first_level is None:
            yield canvas.text(LEFT, top + 13, "no edge seen", fill=canvas.GREY)
            return

        levels = [(float(LEFT), waveform.level_after(axis.first_us - 1)),
                  *((axis.x(time_us), level) for time_us, level in waveform.corners
                    if axis.holds(time_us)),
                  (RIGHT, waveform.level_after(axis.last_us))]
        points = [(x, top + (1 - level) * WAVE_HEIGHT) for x, level in levels]
        if waveform.guessed_until_us is not None and waveform.guessed_until_us >= axis.first_us:
            yield canvas.polyline(points[:2], stroke=canvas.GREY, stroke_dasharray="5 3")
            points = points[1:]

        bottom = top + WAVE_HEIGHT
        yield canvas.polyline([(points[0][0], bottom), *points, (RIGHT, bottom)], fill="#456",
                              fill_opacity=0.1)
        yield canvas.polyline(points, stroke=canvas.INK, stroke_width=1.6, class_="level")
        for start_us, end_us in waveform.windows:
            if axis.meets(start_us, end_us):
                yield canvas.rect(axis.x(start_us), top, axis.x(end_us) - axis.x(start_us),
                                  WAVE_HEIGHT, fill=canvas.HATCHING, stroke=canvas.INK,
                                  class_="window")

    def _ruler(self, origin_us: int) -> Iterator[str]:
        y = self._ruler_y
        yield canvas.polyline([(LEFT, y), (RIGHT, y)], stroke=canvas.FAINT)
        yield canvas.text(LEFT - 8, y + 15, "ms", text_anchor="end", fill=canvas.GREY,
                          font_size=RULER_FONT_SIZE)
        free_x = float(LEFT)
        for time_us in self._axis.moments:
            x = self._axis.x(time_us)
            # Tenths of a millisecond leave room for more labels; the arrows have exact times.
            label = ms(round(time_us - origin_us, -2))
            half = canvas.text_width(label, RULER_FONT_SIZE) / 2
            fits = free_x <= x - half and x + half <= RIGHT
            yield canvas.polyline([(x, y - 2), (x, y + (5 if fits else 0))], stroke=canvas.GREY)
            if fits:
                yield canvas.text(x, y + 15, label, text_anchor="middle", fill=canvas.GREY,
                                  font_size=RULER_FONT_SIZE)
                free_x = x + half + 9

    def _losses(self, resumed_us: list[int]) -> Iterator[str]:
        free_x = 0.0
        half = canvas.text_width(LOSS_LABEL, RULER_FONT_SIZE) / 2
        for x in sorted({self._axis.x(time_us) - 4 for time_us in resumed_us
                         if self._axis.holds(time_us)}):
            zigzag = [(x + (2 if step % 2 else -2), self._top + 5 * step)
                      for step in range(int(self._ruler_y - self._top) // 5 + 1)]
            yield canvas.polyline(zigzag, stroke=canvas.GREY, class_="loss")
            if x - half >= free_x:
                yield canvas.text(x, self._ruler_y + 28, LOSS_LABEL, text_anchor="middle",
                                  font_size=RULER_FONT_SIZE)
                free_x = x + half + 6
