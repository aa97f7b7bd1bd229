# SPDX-License-Identifier: GPL-2.0-only
"""Lays out the page: for each panel a heading and its strips, then the key."""

from typing import Iterator

from . import canvas
from .axis import wrap
from .levels import lines_of
from .stretch import Stretch, cycle_starts
from .strip import Strip
from .summary import verdict
from .waveform import Waveform
from .wording import seconds

WIDTH = 900
MARGIN = 12
TITLE_SIZE = 14
KEY = ("Arrows: measured time (limits in ms). Time is not to scale. Slopes: a rail's ramp, taken "
       "as 10 ms at most. Hatched: the edge is somewhere in this window. "
       "Dashed level: assumed, before the line's first edge.")


def _moments(stretch: Stretch, waveforms: dict[str, Waveform]) -> Iterator[int]:
    """The times that need a place on the axis."""
    for waveform in waveforms.values():
        yield from (corner.time_us for corner in waveform.corners)
        yield from (end_us for _, end_us in waveform.windows)

    last_omitted_us = max((edge.at_us for edge in stretch.earlier.values()), default=None)
    for interval in stretch.intervals:
        yield interval.end_us
        # An arrow from beyond an edge that is left out runs off the side instead.
        if ((last_omitted_us is None or interval.start_us > last_omitted_us)
                and (stretch.next_edge_us is None or interval.start_us < stretch.next_edge_us)):
            yield interval.start_us


def _wrapped(words: str, size: float, bold: bool) -> Iterator[str]:
    line = ""
    for word in words.split():
        word = canvas.shorten(word, 48)
        if line and canvas.text_width(f"{line} {word}", size, bold) > WIDTH - 2 * MARGIN:
            yield line
            line = ""
        line = f"{line} {word}".lstrip()
    yield line


class _Page:
    def __init__(self) -> None:
        self.parts: list[str] = []
        self.y: float = MARGIN

    def paragraph(self, words: str, colour: str = canvas.GREY, size: float = canvas.FONT_SIZE,
                  bold: bool = False) -> None:
        for line in _wrapped(canvas.shorten(words, 400), size, bold):
            self.parts.append(canvas.text(MARGIN, self.y + size, line, fill=colour, font_size=size,
                                          font_weight="bold" if bold else "normal"))
            self.y += size + 5

    def panel(self, stretch: Stretch, resumed_us: list[int]) -> None:
        panel = stretch.panel
        waveforms = {line: Waveform(stretch.earlier.get(line),
                                    [edge for edge in stretch.edges if edge.line == line])
                     for line in lines_of(panel)}
        axes = wrap(_moments(stretch, waveforms), cycle_starts(stretch.edges))
        origin_us = axes[0].first_us

        self.paragraph(f"{canvas.shorten(panel.title, 100)}: {verdict(panel)}", size=TITLE_SIZE,
                       colour=canvas.RED if panel.violations() else canvas.INK, bold=True)
        self.paragraph(f"0 ms is {seconds(origin_us)} s after boot.")
        if stretch.note:
            self.paragraph(f"Note: {stretch.note}.", canvas.INK)
        for axis in axes:
            strip = Strip(axis, waveforms, stretch.intervals, self.y + 4)
            self.parts.append(strip.draw(origin_us, resumed_us))
            self.y = strip.bottom


def render_svg(stretches: list[Stretch], resumed_us: list[int], warnings: list[str]) -> str:
    page = _Page()
    for stretch in stretches:
        page.panel(stretch, resumed_us)
    # The picture is passed on without the terminal's output.
    for warning in warnings:
        page.paragraph(f"Warning: {warning}.", canvas.INK)
    page.paragraph(KEY)
    return canvas.document(WIDTH, page.y + MARGIN, "Panel power sequence", "".join(page.parts))
