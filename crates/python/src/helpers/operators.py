"""Operators and conversions, for values whose types only the run knows."""

from enum import IntEnum


def truth(value):
    """A number is true only if it is above zero."""
    return value > 0 if isinstance(value, (int, float)) else bool(value)


def add(first, second):
    if isinstance(first, str) or isinstance(second, str):  # if text_joins_number
        return show(first) + show(second)
    if isinstance(first, IntEnum):  # if enumerations
        return type(first)(first + second)
    return first + second


def subtract(first, second):
    return type(first)(first - second) if isinstance(first, IntEnum) else first - second


def equal(first, second):
    """As ==, but a Boolean never equals a number."""
    if isinstance(first, list) and isinstance(second, list):
        return first is second or len(first) == len(second) and all(map(equal, first, second))
    if isinstance(first, dict) and isinstance(second, dict):  # if maps
        return first.keys() == second.keys() and all(equal(first[k], second[k]) for k in first)
    return isinstance(first, bool) == isinstance(second, bool) and first == second


def same(first, second):
    """As `is`, but numbers and strings go by their value."""
    if type(first) is type(second) and isinstance(first, (int, float, str)):
        return first == second
    return first is second


def widen(value):
    """Makes a float of an integer, and leaves anything else."""
    return float(value) if type(value) is int else value


def convert(value, kind):
    """The value, as a variable of this type holds it."""
    if value is None or type(value) is kind:
        return value
    if kind is bool:  # if positive_truth
        return truth(value)
    if kind is int:
        return nearest(to_number(value) if isinstance(value, str) else value)
    if kind is Rounded:  # if rounded
        return Rounded(to_number(value) if isinstance(value, str) else value)
    return kind(value)


def convert_like(value, model):
    """The value, converted to the type of the one that it replaces."""
    if isinstance(model, Rounded):  # if rounded
        return Rounded(value, model.figures)
    if isinstance(model, Vector):  # if vectors
        is_shared = isinstance(value, Vector) and model.kind in (None, value.kind)
        return value if is_shared else Vector(value, model.kind)
    return value if model is None else convert(value, type(model))


def fit_like(value, model):
    """The value, as a float if it replaces one."""
    return float(value) if isinstance(model, float) else value


def call_method(value, name, function, *arguments):
    """Calls an object's method, or else the function that does its job for built-in values."""
    is_object = type(value).__module__ == __name__ and not isinstance(value, list)
    return getattr(value, name)(*arguments) if is_object else function(value, *arguments)
