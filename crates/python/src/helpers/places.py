"""References, stores inside expressions, and calls that Python has no form for."""


class Ref:
    """A variable that can be passed by reference, or pointed to."""

    def __init__(self, value=None):
        self.value = value


class ItemRef(Ref):
    """A reference to an element."""

    def __init__(self, items, key):
        self.items, self.key = items, key

    def __eq__(self, other):
        return isinstance(other, ItemRef) and self.items is other.items and self.key == other.key

    @property
    def value(self):
        return self.items[self.key]

    @value.setter
    def value(self, value):
        self.items[self.key] = value


class FieldRef(Ref):
    """A reference to a field."""

    def __init__(self, owner, name):
        self.owner, self.name = owner, name

    def __eq__(self, other):
        return isinstance(other, FieldRef) and self.owner is other.owner and self.name == other.name

    @property
    def value(self):
        return getattr(self.owner, self.name)

    @value.setter
    def value(self, value):
        setattr(self.owner, self.name, value)


def store(value, items, key):
    """Assigns to an element, inside an expression."""
    items[key] = value
    return value


def store_field(value, owner, name):
    """Assigns to a field, inside an expression."""
    setattr(owner, name, value)
    return value


# Stands for an argument that was left out.
MISSING = object()


def construct(cls, constructor, *arguments):
    """Makes an object with a constructor other than __init__."""
    self = cls.__new__(cls)
    if constructor:
        constructor(self, *arguments)
    return self
