"""References, stores inside expressions, and calls that Python has no form for."""

from typing import Any


class Ref:
    """A variable that can be passed by reference, or pointed to."""

    def __init__(self, value: Any = None) -> None:
        self.value = value


class ItemRef(Ref):
    """A reference to an element."""

    def __init__(self, items: Any, key: Any) -> None:
        self.items, self.key = items, key

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ItemRef) and self.items is other.items and self.key == other.key

    @property
    def value(self) -> Any:
        return self.items[self.key]

    @value.setter
    def value(self, value: Any) -> None:
        self.items[self.key] = value


class FieldRef(Ref):
    """A reference to a field."""

    def __init__(self, owner: object, name: str) -> None:
        self.owner, self.name = owner, name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FieldRef) and self.owner is other.owner and self.name == other.name

    @property
    def value(self) -> Any:
        return getattr(self.owner, self.name)

    @value.setter
    def value(self, value: Any) -> None:
        setattr(self.owner, self.name, value)


def store(value: Any, items: Any, key: Any) -> Any:
    """Assigns to an element, inside an expression."""
    items[key] = value
    return value


def store_field(value: Any, owner: object, name: str) -> Any:
    """Assigns to a field, inside an expression."""
    setattr(owner, name, value)
    return value


# Stands for an argument that was left out.
MISSING: Any = object()


def construct(cls: type, constructor: Any, *arguments: Any) -> Any:
    """Makes an object with a constructor other than __init__."""
    self = cls.__new__(cls)
    if constructor:
        constructor(self, *arguments)
    return self
