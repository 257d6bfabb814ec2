"""The factor that each maker asks for, by the kind of machine."""

import re
from difflib import get_close_matches
from functools import cache

from catalog.spec import KAYDON, MAKERS, PSL, ROLLIX, ROTEK, SKF
from catalog.tables import read_table

FACTOR_SOURCES = {
    ROTEK: "Rotek Table 1",
    SKF: "SKF load factor table",
    PSL: "PSL Table 3, upper end of the range",
    ROLLIX: "Rollix application factors",
    KAYDON: "Kaydon Table 1",
}
_ALSO_SPELT = {
    "pedestal-lift": "pedestal-crane",
    "aerial-basket": "aerial-platform",
    "weld-positioner": "welding-positioner",
    "harbour-crane": "harbor-crane",
    "carrousel": "carousel",
}


@cache
def factors(maker: str) -> dict[str, float]:
    """By application, in the alphabet's order; empty for a maker without a table."""
    if maker not in MAKERS:
        return {}
    rows = read_table(f"{maker.lower()}-duty-factors.csv")
    return dict(sorted((row["application"], float(row["factor"])) for row in rows))


def find_application(text: str) -> str:
    """The application that `text` spells, in any maker's table."""
    known = {name for maker in MAKERS for name in factors(maker)}
    plain = re.sub(r"[^a-z0-9]+", "-", text[:80].lower()).strip("-")
    for name in (plain, plain.removesuffix("s")):
        if _ALSO_SPELT.get(name, name) in known:
            return _ALSO_SPELT.get(name, name)
    near = sorted(name for name in known if plain and plain in name)
    near = near[:8] or get_close_matches(plain, sorted(known))
    hint = f" Did you mean {', '.join(near)}?" if near else ""
    raise ValueError(f"No maker lists the application {text[:40]!r}.{hint}")
