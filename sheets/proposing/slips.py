"""Names that are one slip of the pen from another."""

import re
from collections.abc import Iterable

from sheets.mapping.names import loose_key, name_key

_LOOKALIKES = str.maketrans("oil", "011")


def _shape(name: str) -> str:
    return re.sub(r"[\W_]", "", name_key(name)).translate(_LOOKALIKES)


def serial_key(serial: str) -> str:
    """The same for `SR-4471`, `sr 04471` and `SR447l`. Not for `SR-4472`, the next one made."""
    return re.sub(r"(?<!\d)0+", "", _shape(loose_key(serial)))


def is_one_edit(one: str, other: str) -> bool:
    """One character more, less or other, or two neighbours swapped."""
    short, long = sorted((one, other), key=len)
    at = next((i for i, (a, b) in enumerate(zip(short, long, strict=False)) if a != b), len(short))
    if len(short) != len(long):
        return short[at:] == long[at + 1 :]
    is_swap = short[at : at + 2] == long[at : at + 2][::-1] and short[at + 2 :] == long[at + 2 :]
    return one != other and (is_swap or short[at + 1 :] == long[at + 1 :])


class Namesakes:
    """Finds them without comparing each name with every other."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_key: dict[str, list[str]] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        for key in _keys(name, with_digits=True):
            self._by_key.setdefault(key, []).append(name)

    def near(self, name: str, any_edit: bool = False) -> list[str]:
        """TC-1 and TC-2 are two machines, so a changed number counts only with `any_edit`."""
        key = name_key(name)
        found = {other for k in _keys(name, any_edit) for other in self._by_key.get(k, ())}
        return sorted(
            other
            for other in found
            if name_key(other) != key
            and ((any_edit and is_one_edit(key, name_key(other))) or _is_slip(name, other))
        )


def _keys(name: str, with_digits: bool) -> set[str]:
    """Two names one edit apart are the same once one character of either, or both, is dropped."""
    key = name_key(name)
    dropped = (at for at, char in enumerate(key) if with_digits or char.isalpha())
    return {
        f"={loose_key(name)}",
        f"~{_shape(name)}",
        key,
        *(key[:i] + key[i + 1 :] for i in dropped),
    }


def _is_slip(name: str, other: str) -> bool:
    one, two = loose_key(name).split("|"), loose_key(other).split("|")
    if one == two:
        return True
    if _shape(name) == _shape(other):
        numbers = [re.findall(r"\d+", text) for text in (name, other)]
        return numbers[0] == numbers[1] or "".join(numbers[0]) != "".join(numbers[1])  # 1-11, 11-1
    differing = [(a, b) for a, b in zip(one, two, strict=False) if a != b]
    if len(one) != len(two) or len(differing) != 1 or not "".join(differing[0]).isalpha():
        return False
    a, b = differing[0]
    is_word = max(len(a), len(b)) >= 4 and not re.fullmatch("[ivx]+", a + b)
    return is_one_edit(a, b) and (is_word or sorted(a) == sorted(b))
