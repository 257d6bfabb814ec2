"""Paragraphs. All text is escaped here, and words too long for their line are broken."""

from functools import cache
from xml.sax.saxutils import escape

from reportlab.lib.colors import Color
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, KeepTogether, Paragraph

from reports.pdf.kit.style import BOLD, BRAND, INK, MUTED, REGULAR, look_of, printable

Story = list[Flowable]
SIZE = 9.0
CELL_SIZE = 8.5


@cache
def _style(size: float, bold: bool, colour: Color, right: bool, after: float) -> ParagraphStyle:
    return ParagraphStyle(
        "text",
        fontName=BOLD if bold else REGULAR,
        bulletFontName=REGULAR,
        fontSize=size,
        leading=size * 1.28,
        textColor=colour,
        alignment=TA_RIGHT if right else TA_LEFT,
        spaceAfter=after,
        splitLongWords=True,
    )


def text(
    content: str,
    size: float = SIZE,
    *,
    bold: bool = False,
    colour: Color = INK,
    right: bool = False,
    after: float = 3,
    struck: bool = False,
) -> Paragraph:
    markup = escape(printable(content)).replace("\n", "<br/>")
    if struck:
        markup = f"<strike>{markup}</strike>"
    return Paragraph(markup, _style(size, bold, colour, right, after))


def strong(content: str, right: bool = False) -> Paragraph:
    return text(content, CELL_SIZE, bold=True, right=right)


def small(content: str) -> Paragraph:
    return text(content, 7.5, colour=MUTED)


def heading(content: str, level: int = 1) -> Paragraph:
    """`render` keeps it with the start of what follows."""
    found = text(content, 12 if level == 1 else 9.5, bold=True, colour=BRAND)
    found.style = found.style.clone("heading", spaceBefore=12 if level == 1 else 7)
    return found


def status_mark(state: str, label: str = "", size: float = CELL_SIZE) -> Paragraph:
    """A sign and a word as well as a colour, so that it survives a photocopier."""
    look = look_of(state)
    words = f"{look.sign}\N{NO-BREAK SPACE}{label or state}" if look.sign else label or state
    return text(words, size, bold=True, colour=look.colour)


def together(*parts: Flowable) -> Flowable:
    """Kept on one page, if they fit on one."""
    return KeepTogether(list(parts))
