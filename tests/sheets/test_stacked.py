"""Tables and forms one under another. North and South have each worn 0.8 mm.

That is 133.3% of North's own 0.6 mm, 40% of South's 2.0 mm, and 58.3% of Rotek's 0.054 in.
"""

import pytest

from sheets.faults import SheetError
from sheets.storing.saved_mappings import mapping_to_keep

HEAD = "Machine,{}\nModel,A8-17P1DU\n"
TABLE = HEAD + "Date,Tilt (mm)\n2025-03-01,0.20\n2026-03-01,1.00\n"
FORM = (
    HEAD + "Method,Tilting clearance (mm)\nMeasuring point,Base,I\n1,0.20,1.00\n"
    "Date,1 Mar 2025,1 Mar 2026\n"
)
LIST = (
    "Machine,Model,Date,Tilt (mm)\n{0},A8-17P1DU,2025-03-01,0.20\n{0},A8-17P1DU,2026-03-01,1.00\n"
)
LAYOUTS = pytest.mark.parametrize("layout", [TABLE, FORM, LIST], ids=["tables", "forms", "lists"])
BOTH, NORTH_ONLY = {"North": 133.3, "South": 40}, {"North": 133.3, "South": 58.3}
SOUTH_ONLY = {"North": 58.3, "South": 40}


def stacked(layout, order, label="Limit"):
    """N and S are the machines, n and s their limits, and a space a blank row."""
    parts = {"N": layout.format("North"), "S": layout.format("South"), " ": "\n"}
    parts |= {"n": f"{label},0.6 mm\n", "s": f"{label},2.0 mm\n"}
    return "".join(map(parts.get, order))


@pytest.fixture
def percents(assess):
    return lambda text, **given: {r["machine"]: r["wear"]["percent"] for r in assess(text, **given)}


def choices(assess, text, words):
    with pytest.raises(SheetError, match=words) as caught:
        assess(text)
    [asked] = caught.value.faults
    return [each.change.values for each in asked.choices]


@LAYOUTS
@pytest.mark.parametrize("label", ["Limit", "Max. permissible wear"])
@pytest.mark.parametrize(
    ("order", "expected"),
    [
        *((order, BOTH) for order in ("Nn Ss", "NnSs", "nN sS", "nNsS", "Nn S s")),
        ("Nn S", NORTH_ONLY),
        ("N sS", SOUTH_ONLY),
    ],
)
def test_each_has_its_own_limit(percents, layout, label, order, expected):
    assert percents(stacked(layout, order, label)) == expected


@LAYOUTS
@pytest.mark.parametrize(
    ("order", "answer", "expected"),
    [("NnS", 0, NORTH_ONLY), ("NsS", 1, SOUTH_ONLY), ("N n S", 0, NORTH_ONLY), ("N nS s", 0, BOTH)],
)
def test_one_that_may_be_of_either_is_asked_about(
    assess, percents, layout, order, answer, expected
):
    text = stacked(layout, order)
    with pytest.raises(SheetError) as caught:
        assess(text)
    [asked] = [fault for fault in caught.value.faults if "between two" in fault.cause]
    assert percents(text, values=asked.choices[answer].change.values) == expected


@pytest.mark.parametrize("layout", [TABLE, FORM], ids=["table", "form"])
def test_two_limits_for_one_ring_are_refused(assess, layout):
    with pytest.raises(SheetError, match=r"both '0\.6 mm' and '2\.0 mm'"):
        assess(stacked(layout, "nNs"))


@pytest.mark.parametrize("layout", [TABLE, FORM], ids=["tables", "forms"])
def test_the_form_of_a_limit_stays_with_it(percents, layout):
    text = stacked(layout, "Nn sS").replace("0.6 mm\n", "0.8 mm\nLimit form,total\n")
    assert percents(text) == {"North": 125, "South": 40}  # North's whole 1.00 mm


def test_a_limit_under_repeated_headings_is_asked_about(assess, percents):
    text = stacked(LIST, "N Ss")
    own, every = choices(assess, text, "The headings repeat")
    assert percents(text, values=own) == SOUTH_ONLY
    assert percents(text, values=every) == {"North": 40, "South": 40}


def test_so_is_one_above_them_unless_it_heads_the_sheet(assess, percents):
    assert percents(stacked(LIST, "sN S")) == {"North": 40, "South": 40}
    text = LIST.format("West") + stacked(LIST, " sS N")
    own, _ = choices(assess, text, "The headings repeat")
    assert percents(text, values=own) == SOUTH_ONLY | {"West": 58.3}


@pytest.mark.parametrize("table", [TABLE, LIST], ids=["table", "list"])
def test_a_form_above_a_table_is_not_dropped(assess, percents, table):
    text = f"{FORM.format('North')}\n{table.format('South')}"
    [leave_out] = choices(assess, text, "A form stands above a table")
    assert percents(text, values=leave_out) == {"South": 58.3}


def test_nor_is_one_whose_dates_stand_above_it(assess, percents):
    dates = "Date base,1 Mar 2025\nDate annual,1 Mar 2026\n"
    form = HEAD.format("North") + dates + "Method,Tilt (mm)\nPoint,Base,Annual\n1,0.20,1.00\n"
    assert percents(form) == {"North": 58.3}
    choices(assess, f"{form}\n{LIST.format('South')}", "A form stands above a table")


@pytest.mark.parametrize("other", ["Wear limit,2.0 mm", "Max. permissible wear (in),0.079"])
def test_two_limits_under_different_labels_are_refused(assess, other):
    with pytest.raises(SheetError, match="for the same readings"):
        assess(f"Limit,0.6 mm\n{other}\n{TABLE.format('North')}")


@pytest.mark.parametrize("order", [1, -1])
def test_one_limit_may_be_given_in_two_units(percents, order):
    labels = ["Wear limit (mm),2.0\n", "Wear limit (in),0.079\n"][::order]
    assert percents("".join(labels) + TABLE.format("South"))["South"] == 40  # the stricter


def test_answers_on_one_files_layout_are_not_kept_for_the_next(read):
    values = {"table:form": "ignore", "whose:Limit": "above", "whose:reach": "all"}
    sheet = read(TABLE.format("North"), values=values | {"kind:play": "tilt"})
    assert mapping_to_keep(sheet.report).values == {"kind:play": "tilt"}
