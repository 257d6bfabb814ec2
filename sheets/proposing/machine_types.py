"""Cells that name a known type are the machine's make and model, under any heading."""

from itertools import islice

from catalog.machines.lookup import find_type
from catalog.ring_models.lookup import find_model
from sheets.mapping.headings import IGNORE
from sheets.proposing.proposal import SAMPLED, Proposal
from sheets.proposing.unread_serials import changes_rings

_LONGEST = 60
_SPARE = ("maker", "model", "kind", "series", "design")


def settle_machine_type(p: Proposal) -> None:
    spare = [at for at in p.open("", IGNORE, *_SPARE) if not _has_rings(p, at)]
    models = p.of("machine_model") or ([] if p.has("machine_model") else spare)
    makes = p.of("machine_make") or [at for at in spare if not p.is_numeric(at)]
    found = [
        (share, make is not None, p.labels[model].field == "model", model, make)
        for model in models
        for make in (None, *makes)
        if make != model and (share := _share(p, make, model))
    ]
    if not found:
        return
    share, _, is_model, model, make = max(found, key=lambda item: item[:3])
    meanings = {model: "machine_model"} | ({} if make is None else {make: "machine_make"})
    is_named = is_model or p.is_among(model, "unowned") or p.of("machine_model")
    if not is_named and (share < 0.5 or p.is_among(model, "description")):
        p.ask(
            [model],
            f"{p.name(model)} names a known type of machine. What does it hold?",
            p.answer("The machine's model", meanings),
            p.answer("Leave it out", {model: IGNORE}),
        )
        return
    for at, field in meanings.items():
        p.settle(at, field, kind="", point="")
    is_own_layout = p.heading(model) == "machine_model"
    if not (is_own_layout or p.has("model") or p.has("machine_serial")):
        _settle_serial(p)


def _settle_serial(p: Proposal) -> None:
    """Where rings are changed, a ring's serial taken for the machine's would lose its wear."""
    for at in (at for at in p.open("serial") if p.is_among(at, "unowned")):
        if changes_rings(p):
            p.ask(
                [at],
                f"Whose serial number is under {p.name(at)}?",
                p.answer("The machine's", {at: "machine_serial"}),
                p.answer("The ring's", {at: "serial"}),
            )
        else:
            p.settle(at, "machine_serial")


def _has_rings(p: Proposal, at: int) -> bool:
    texts = islice(p.block.columns[at].texts, SAMPLED)
    return any(0 < len(text) <= _LONGEST and find_model(text) for text in texts)


def _share(p: Proposal, make: int | None, model: int) -> float:
    """Of the model's distinct cells, those that are a known type with the make beside them."""
    column, stated = p.block.columns[model], p.block.stated
    above = (stated.get("machine_make") or stated.get("maker") or ("", 0))[0]
    rows = dict(zip(column.codes[: SAMPLED**2].tolist(), range(len(column)), strict=False))
    given = [row for row in islice(rows.values(), SAMPLED) if 0 < len(column[row]) <= _LONGEST]
    known = 0
    for row in given:
        name = above if make is None else p.block.columns[make][row]
        is_type = len(name) <= _LONGEST and bool(find_type(name, column[row]))
        # A whole name needs no make, so only the make's own column may stand beside it.
        if is_type and make is not None and p.labels[make].field not in ("maker", "machine_make"):
            is_type = not find_type(column[row]) and not find_type(name)
        known += is_type
    return known / max(len(given), 1)
