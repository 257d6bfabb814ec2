"""Tuples that have gained fields since 0.1.0 unpack as they did, and lose none of the new."""

import copy
import pickle

import pytest

from planning.schedule.deadline import Deadline
from planning.schedule.due import Due
from sheets.faults import Fault

# How many fields each had in 0.1.0.
RELEASED = [(Fault, 2), (Deadline, 4), (Due, 10)]
pytestmark = pytest.mark.parametrize(("cls", "count"), RELEASED)


def test_it_unpacks_and_is_made_from_as_many_as_it_had(cls, count):
    first, *rest = cls(*range(len(cls._fields)))
    assert [first, *rest] == list(range(count))
    assert cls._make(range(count)) == cls(*range(count))


def test_no_copy_loses_a_later_field(cls, count):
    fields = {name: number for number, name in enumerate(cls._fields)}
    whole, first = cls(**fields), cls._fields[0]
    assert len(fields) > count
    assert pickle.loads(pickle.dumps(whole))._asdict() == copy.deepcopy(whole)._asdict() == fields
    assert whole._replace(**{first: -1})._asdict() == fields | {first: -1}
    assert copy.replace(whole, **{first: -1})._asdict() == fields | {first: -1}
    with pytest.raises(TypeError, match="nothing"):
        whole._replace(nothing=1)
