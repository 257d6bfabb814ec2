"""The lists of the trade's words."""

from sheets.mapping.headings import find_kind
from sheets.mapping.words import section


def test_every_listed_name_of_a_kind_is_found():
    listed = {name: kind for kind, names in section("kinds").items() for name in names}
    assert listed["rock test"] == "tilt"
    assert {name: find_kind(name) for name in listed} == listed
