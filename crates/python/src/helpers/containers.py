"""Arrays, vectors and sets, and copies of them."""

from collections.abc import MutableSet
from copy import copy, deepcopy
from dataclasses import is_dataclass


class Array(list):
    """A list whose indexes start from any number."""  # if bounds, not lengths
    """A list with a record of how much of it is in use."""  # if lengths, not bounds
    """A list with its own first index, and a record of how much is in use."""  # if bounds, lengths

    def __init__(self, items, low=0):  # if bounds
        super().__init__(items)
        self.low = low
        self.length = len(self)  # if lengths
    def __init__(self, items):  # if not bounds
        super().__init__(items)
        self.length = len(self)

    def __hash__(self):  # if array_keys
        return hash(tuple(item for item in self if not isinstance(item, dict)))

    def __getitem__(self, index):  # if bounds
        return super().__getitem__(index - self.low)

    def __setitem__(self, index, item):  # if bounds
        super().__setitem__(index - self.low, item)


def new_array(bounds, items, fill):
    """The items, row by row, and after them copies of the fill."""
    (low, high), rest = bounds[0], iter(items)
    if len(bounds) > 1:
        row = [new_array(bounds[1:], rest, fill) for _ in range(low, high + 1)]
    else:
        row = [next(rest, copy_value(fill)) for _ in range(low, high + 1)]
    return Array(row, low)  # if bounds
    return Array(row)  # if lengths, not bounds
    return row  # if not lengths, not bounds


def size_of(value):
    """The length of a value. That of an array counts the elements of every row."""
    if isinstance(value, Array):  # if lengths
        return value.length
    if isinstance(value, list) and value and isinstance(next(iter(value)), list):  # if dimensions
        return sum(map(size_of, value))
    return len(value)


def copy_value(value):
    """Copies arrays and records, and those inside them. Anything else is shared."""
    if isinstance(value, list):
        twin = copy(value)
        list.__init__(twin, map(copy_value, value))
        return twin
    if is_dataclass(value):  # if records
        return type(value)(*map(copy_value, vars(value).values()))
    return value


def overwrite(target, source):
    """Copies into an array or a record, so that whatever refers to it sees the change."""
    if isinstance(target, list):
        parts, put = zip(range(len(target)), target, source), list.__setitem__
    else:
        parts, put = zip(vars(target), vars(target).values(), vars(source).values()), setattr
    for key, old, new in parts:
        if isinstance(old, list) or is_dataclass(old):
            overwrite(old, new)
        else:
            put(target, key, new)


def filled(size, item):
    return [deepcopy(item) for _ in range(int(size))]


def section(sequence, first, last):
    """A slice that includes its end."""
    return sequence[first : None if last in (None, -1) else last + 1]


class Vector(list):
    """A list whose items are of one type, to which numbers are converted."""

    kind = None

    def __init__(self, items=(), kind=None):
        kind = kind or getattr(items, "kind", None)
        items = list(items)
        kinds = set(map(type, items))
        self.kind = kind or (float if float in kinds else None)
        self.kind = self.kind or (Rounded if Rounded in kinds else None)  # if rounded
        super().__init__(map(self.fit, items))

    def fit(self, item):
        self.kind = self.kind or type(item)
        return self.kind(item) if issubclass(self.kind, float) else item

    def append(self, item):
        super().append(self.fit(item))

    def __getitem__(self, index):
        found = super().__getitem__(index)
        return Vector(found, self.kind) if isinstance(index, slice) else found

    def __setitem__(self, index, item):
        super().__setitem__(index, self.fit(item))


class OrderedSet(MutableSet):
    """A set that keeps its members in the order they were added."""

    def __init__(self, items=()):
        self.members = dict.fromkeys(items)

    def __contains__(self, item):
        return item in self.members

    def __iter__(self):
        return iter(self.members)

    def __len__(self):
        return len(self.members)

    def __repr__(self):
        return "{" + ", ".join(map(repr, self)) + "}" if self else "set()"

    def add(self, item):
        self.members[item] = None

    def discard(self, item):
        self.members.pop(item, None)

    def copy(self):  # if set_copy
        return OrderedSet(self)

    def union(self, *others):  # if set_union
        return OrderedSet(item for items in (self, *others) for item in items)

    def intersection(self, *others):  # if set_intersection
        return self - set(self).difference(set(self).intersection(*others))

    def difference(self, *others):  # if set_difference
        return self - set().union(*others)

    def symmetric_difference(self, other):  # if set_symmetric
        return self ^ OrderedSet(other)

    def issubset(self, other):  # if set_issubset
        return set(self).issubset(other)

    def issuperset(self, other):  # if set_issuperset
        return set(self).issuperset(other)
