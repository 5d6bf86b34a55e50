"""Arithmetic, rounding and counting."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal


def div(dividend, divisor):
    """Divides and drops the fraction. Python's // rounds down instead."""
    if isinstance(dividend, float) or isinstance(divisor, float):  # if real_division
        return int(dividend / divisor)
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def mod(dividend, divisor):
    """The remainder, with the sign of the dividend. Python's % takes the divisor's."""
    remainder = abs(dividend) % abs(divisor)
    return -remainder if dividend < 0 else remainder


def divide(dividend, divisor):
    """Two integers give an integer."""
    if isinstance(dividend, int) and isinstance(divisor, int):
        return dividend // divisor
    return dividend / divisor


def round_half_away(number, places=0):
    """Rounds the printed digits as at school. Python's round() takes halves to the even digit."""
    shifted = Decimal(f"{number:.15g}").scaleb(places)
    return float(shifted.to_integral_value(ROUND_HALF_UP).scaleb(-places)) + 0.0


def nearest(number):
    """The nearest integer. What prints as a half goes away from zero."""
    digits = Decimal(f"{number:.15g}" if abs(number) < 1e14 else number)
    digits = getattr(number, "digits", digits)  # if rounded
    return int(digits.to_integral_value(ROUND_HALF_UP))


def rounded_quotient(dividend, divisor):
    """The nearest integer to a quotient. A float would lose the last digits of a large one."""
    if isinstance(dividend, float) or isinstance(divisor, float):
        return nearest(dividend / divisor)
    size = (2 * abs(dividend) + abs(divisor)) // (2 * abs(divisor))
    return size if (dividend < 0) == (divisor < 0) else -size


class Rounded(float):
    """A number that is kept to so many significant figures: by default, those that it has."""

    def __new__(cls, number, figures=None):
        digits = Context(400).normalize(Decimal(str(getattr(number, "digits", number + 0))))
        is_inexact = type(number) is float or len(digits.as_tuple().digits) > 17
        if is_inexact and figures not in (16, 17):
            digits = Decimal(f"{number:.15g}").normalize()
        figures = int(figures or getattr(number, "figures", len(digits.as_tuple().digits)))
        digits = Context(min(figures, 17), ROUND_HALF_UP).plus(digits)
        self = super().__new__(cls, digits)
        self.figures, self.digits = figures, digits
        return self


def root(degree, number):
    """Exact wherever the answer is a whole number."""
    size = math.sqrt(number) if degree == 2 else abs(number) ** (1 / degree)
    if math.isfinite(size) and size >= 1 and round(size) ** degree == abs(number):
        size = round(size)
    return math.copysign(size, number)


def sin_degrees(angle):
    """Exact wherever the answer is a whole number or a half."""
    turned = abs(angle) % 360
    acute = min(turned % 180, 180 - turned % 180)
    size = 0.5 if acute == 30 else math.sin(math.radians(acute))
    return 0.0 - size if (angle < 0) != (turned > 180) else size


def cos_degrees(angle):
    return sin_degrees(90 - abs(angle) % 360)


def tan_degrees(angle):
    return sin_degrees(angle) / cos_degrees(angle)


def towards(start, stop, step=1):
    """Counts up or down, whichever way the stop lies. A negative step always goes down."""
    return range(start, stop, -abs(step) if start > stop else step)


def inclusive(first, last, step):
    """A range that includes its end."""
    return range(first, last + (1 if step > 0 else -1), step)


def through(first, last, step=1):
    """Counts up or down, whichever way the last number lies, and includes it."""
    step = -abs(step) if first > last else step
    return range(first, last + (1 if step > 0 else -1), step)


def step_on(number, distance):
    """Adds, and drops the error that a binary fraction leaves."""
    decimals = 14 - Decimal(max(abs(number), abs(distance))).adjusted()
    return round(number + distance, max(decimals, 0)) + 0


def steps(first, last, step=None):
    """Counts from one number to another, both included, without gathering rounding errors."""
    step = step or (1 if first <= last else -1)
    number, passes = first + 0 * step, 0
    while number <= last if step > 0 else number >= last:
        yield number
        passes += 1
        number = step_on(first, passes * step)


class Stepper:
    """Steps a counter without gathering rounding errors, from wherever it was last put."""

    def __init__(self, step):
        self.step = step
        self.origin = self.latest = self.passes = 0

    def after(self, counter):
        if counter != self.latest or not self.passes:
            self.origin, self.passes = counter, 0
        self.passes += 1
        self.latest = step_on(self.origin, self.passes * self.step)
        return self.latest
