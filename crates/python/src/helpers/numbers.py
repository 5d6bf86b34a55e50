"""Arithmetic, rounding and counting."""

import math
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any


def div(dividend: float, divisor: float) -> int:
    """Divides and drops the fraction. Python's // rounds down instead."""
    if isinstance(dividend, float) or isinstance(divisor, float):  # if real_division
        return int(dividend / divisor)
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def mod(dividend: Any, divisor: Any) -> Any:
    """The remainder, with the sign of the dividend. Python's % takes the divisor's."""
    remainder = abs(dividend) % abs(divisor)
    return -remainder if dividend < 0 else remainder


def divide(dividend: float, divisor: float) -> float:
    """Two integers give an integer."""
    if isinstance(dividend, int) and isinstance(divisor, int):
        return dividend // divisor
    return dividend / divisor


def round_half_away(number: float, places: int = 0) -> float:
    """Rounds the printed digits as at school. Python's round() takes halves to the even digit."""
    shifted = Decimal(f"{number:.15g}").scaleb(places)
    return float(shifted.to_integral_value(ROUND_HALF_UP).scaleb(-places)) + 0.0


def nearest(number: float) -> int:
    """The nearest integer. What prints as a half goes away from zero."""
    digits = Decimal(f"{number:.15g}" if abs(number) < 1e14 else number)
    return int(digits.to_integral_value(ROUND_HALF_UP))


class Rounded(float):
    """A number that is kept to so many significant figures: by default, those that it has."""

    figures: int

    def __new__(cls, number: float, figures: int | None = None) -> "Rounded":
        digits = Decimal(f"{number:.15g}").normalize()
        figures = int(figures or getattr(number, "figures", len(digits.as_tuple().digits)))
        self = super().__new__(cls, Context(min(figures, 15), ROUND_HALF_UP).plus(digits))
        self.figures = figures
        return self


def root(degree: float, number: float) -> float:
    size = abs(number) ** (1 / degree)
    if math.isfinite(size) and size >= 1 and round(size) ** degree == abs(number):
        size = round(size)
    return math.copysign(size, number)


def sin_degrees(angle: float) -> float:
    """Exact wherever the answer is a whole number or a half."""
    exact = {0: 0.0, 30: 0.5, 90: 1.0, 150: 0.5, 180: 0.0, 210: -0.5, 270: -1.0, 330: -0.5}
    return exact.get(angle % 360, math.sin(math.radians(angle % 360)))


def cos_degrees(angle: float) -> float:
    """Exact wherever the answer is a whole number or a half."""
    exact = {0: 1.0, 60: 0.5, 90: 0.0, 120: -0.5, 180: -1.0, 240: -0.5, 270: 0.0, 300: 0.5}
    return exact.get(angle % 360, math.cos(math.radians(angle % 360)))


def tan_degrees(angle: float) -> float:
    """Exact wherever the answer is a whole number."""
    exact = {0: 0.0, 45: 1.0, 135: -1.0}
    return exact.get(angle % 180, math.tan(math.radians(angle % 180)))


def towards(start: int, stop: int, step: int = 1) -> range:
    """Counts up or down, whichever way the stop lies. A negative step always goes down."""
    return range(start, stop, -abs(step) if start > stop else step)


def inclusive(first: int, last: int, step: int) -> range:
    """A range that includes its end."""
    return range(first, last + (1 if step > 0 else -1), step)


def through(first: int, last: int, step: int = 1) -> range:
    """Counts up or down, whichever way the last number lies, and includes it."""
    step = -abs(step) if first > last else step
    return range(first, last + (1 if step > 0 else -1), step)


def steps(first: Any, last: float, step: Any = None) -> Iterator[Any]:
    """Counts from one number to another, both included, without gathering rounding errors."""
    if step is None:
        step = 1 if first <= last else -1
    for passes in range(math.floor((last - first) / step + 1e-9) + 1):
        yield step_on(first, passes * step)


def step_on(number: Any, step: Any) -> Any:
    """Adds, and drops the error that a binary fraction leaves."""
    total = number + step
    if isinstance(total, int):
        return total
    return round(total, 14 - Decimal(max(abs(number), abs(step))).adjusted()) + 0.0
