"""Keeps a heading with the start of what follows. ReportLab's own way moves the whole table."""

from collections.abc import Iterator, Sequence

from reportlab.platypus import CondPageBreak, Flowable, Paragraph, Table

_LEAST_ROOM = 50  # points, for what cannot say where it would break


class _RoomFor(CondPageBreak):
    def __init__(self, headings: list[Flowable], following: Flowable) -> None:
        super().__init__(0)
        self.headings, self.following = headings, following

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:  # noqa: N803
        taken = sum(
            each.wrap(aW, aH)[1] + each.getSpaceBefore() + each.getSpaceAfter()
            for each in self.headings
        )
        room, part = aH - taken, self.following
        fits = room >= _LEAST_ROOM
        if fits and isinstance(part, Table) and part.wrap(aW, room)[1] > room:
            fits = bool(part.splitOn(self.canv, aW, room))
        self.height = 0 if fits else aH + 1
        return super().wrap(aW, aH)


def without_lone_headings(story: Sequence[Flowable]) -> Iterator[Flowable]:
    headings: list[Flowable] = []
    for part in story:
        if isinstance(part, Paragraph) and part.style.name == "heading":
            headings.append(part)
            continue
        if headings:
            yield _RoomFor(headings, part)
            yield from headings
            headings = []
        yield part
    yield from headings
