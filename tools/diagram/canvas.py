# SPDX-License-Identifier: GPL-2.0-only
"""SVG elements. All text goes through here, and is escaped here."""

from html import escape
from typing import Iterable, Union

FONT_SIZE = 11
INK = "#1a1a1a"
GREY = "#666"
FAINT = "#aaa"
BLUE = "#14508c"
RED = "#b00020"
PINK = "#fde7ea"
HATCHING = "url(#hatching)"

Value = Union[str, float]
Point = tuple[float, float]


def text_width(text: str, size: float = FONT_SIZE, bold: bool = False) -> float:
    """An estimate that suits DejaVu Sans, which is wider than the other fonts named."""
    def em(char: str) -> float:
        if char in " .,:ijl":
            return 0.33
        if char in "()-frt":
            return 0.42
        if char in "mwMW%@":
            return 1.0
        return 0.64 if char.islower() or char.isdigit() else 0.72 if char in "ELPSTV" else 0.84

    return sum(map(em, text)) * size * (1.14 if bold else 1)


def shorten(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length - 3] + "..."


def element(tag: str, children: str = "", **attributes: Value) -> str:
    """Underscores in an attribute's name stand for hyphens; class_ stands for class."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}='
        f'"{escape(value) if isinstance(value, str) else format(round(value, 1), "g")}"'
        for name, value in attributes.items())
    return f"<{tag}{written}>{children}</{tag}>\n" if children else f"<{tag}{written}/>\n"


def text(x: float, y: float, words: str, **attributes: Value) -> str:
    return element("text", escape(words), x=x, y=y, **attributes)


def tooltip(words: str) -> str:
    return element("title", escape(words))


def rect(x: float, y: float, width: float, height: float, **attributes: Value) -> str:
    return element("rect", "", x=x, y=y, width=width, height=height, **attributes)


def polyline(points: Iterable[Point], fill: str = "none", **attributes: Value) -> str:
    return element("polyline", "", points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points),
                   fill=fill, **attributes)


def document(width: int, height: float, title: str, body: str) -> str:
    stripes = rect(0, 0, 4, 4, fill="white") + rect(0, 0, 1.2, 4, fill=GREY)
    hatching = element("pattern", stripes, id="hatching", width=4, height=4,
                       patternUnits="userSpaceOnUse", patternTransform="rotate(45)")
    background = rect(0, 0, width, height, fill="white")
    return element("svg", "\n" + tooltip(title) + element("defs", hatching) + background + body,
                   xmlns="http://www.w3.org/2000/svg", width=width, height=height,
                   viewBox=f"0 0 {width} {height:g}", fill=INK, font_size=FONT_SIZE,
                   font_family="DejaVu Sans, Helvetica, Arial, sans-serif")
