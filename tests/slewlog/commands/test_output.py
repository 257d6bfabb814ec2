import datetime

from planning.judging.ring_json import ring_json
from slewlog.commands.common.output import print_fleet
from tests.support import build


def test_each_limit_is_footnoted_with_its_own_notes(site, capsys):
    ring = build.typed_ring(site, "MacGregor Rope-luffing cranes with a ball bearing")
    summary = build.condition(ring).summary
    rings = [ring_json("North", "Deck", "", summary, [], datetime.date(2024, 3, 1))]
    print_fleet({"rings": rings}, as_json=False)
    printed = capsys.readouterr().out
    assert "custom[1][2]" in printed
    assert "[1] Read from a copy: confirm against your manual." in printed
    assert "inferred" in printed.partition("\n[2] ")[2]
    assert "Element size" not in printed
