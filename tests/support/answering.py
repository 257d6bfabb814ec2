"""Reads a sheet as a person at the command would: by typing the options that it offers."""

import argparse
import datetime
import shlex

from sheets.faults import Report, SheetError
from sheets.reader import read_sheet
from sheets.resolving.register import Register
from sheets.resolving.resolve import resolve
from sheets.verdicts import judge_sheet
from slewlog.commands.common.sheet_input import add_sheet_options, mapping_of

ON = datetime.date(2026, 3, 5)


def typed(options):
    parser = argparse.ArgumentParser()
    add_sheet_options(parser)
    return mapping_of(parser.parse_args(["a.csv", *shlex.split(options)]))


def verdicts(data, options=""):
    """Each ring's machine, status and percent."""
    sheet = read_sheet(data.encode() if isinstance(data, str) else data, typed(options), Report())
    history = resolve(sheet, Register())
    sheet.report.raise_faults()
    rings = judge_sheet(history, ON, ON)["rings"]
    return [(ring["machine"], ring["status"], ring["wear"]["percent"]) for ring in rings]


def answered(take, *answers):
    """`take(options)` after one round. Each answer starts a choice's label, in the order asked."""
    if not answers:
        return take("")
    try:
        found = take("")
    except SheetError as error:
        questions = error.faults
    else:
        raise AssertionError(f"Nothing was asked, and it gave {found}")
    assert len(questions) == len(answers), "\n".join(map(str, questions))
    options = []
    for question, answer in zip(questions, answers, strict=True):
        assert "--" not in question.cause + "".join(choice.label for choice in question.choices)
        offered = [choice for choice in question.choices if choice.label.startswith(answer)]
        assert offered, str(question)
        assert typed(offered[0].option) == offered[0].change
        options.append(offered[0].option)
    return take(" ".join(options))
