"""The printed forms of values. A name in capitals is a setting."""

import datetime
from enum import IntEnum
from reprlib import recursive_repr


def show_number(number):
    """Up to 15 significant digits, and no point on a whole number."""
    if isinstance(number, int):  # if not one_number_type
        return str(number)
    return show_real(number).removesuffix(".0")  # if exponent
    if isinstance(number, Rounded):  # if rounded, not exponent
        return f"{number.digits.normalize():f}"
    numeral = str(number + 0.0) if number % 1 == 0 else f"{number:.15g}"  # if not exponent
    digits, _, power = numeral.partition("e")  # if not exponent
    if power.startswith("-"):  # if not exponent
        return f"{number:.{14 - int(power)}f}".rstrip("0")
    if power:  # if not exponent
        return digits.replace(".", "").ljust(int(power) + 1 + (number < 0), "0")
    return digits.removesuffix(".0")  # if not exponent


def show_real(number):
    """Up to 15 significant digits, and always a point."""
    digits, e, power = f"{number + 0.0:.15g}".partition("e")
    if power == "-05":  # if exponent
        return f"{number:.19f}".rstrip("0")
    return (digits if "." in digits else digits + ".0") + e + power  # if exponent
    if power.startswith("-"):  # if not exponent
        return f"{number:.{14 - int(power)}f}".rstrip("0")
    if e:  # if not exponent
        digits = digits.replace(".", "").ljust(int(power) + 1 + (number < 0), "0")
    return digits + ".0" if digits.lstrip("-").isdigit() else digits  # if not exponent


def show_date(day):
    return f"{day.day:02}/{day.month:02}/{day.year:04}"


def show(value):
    """The text that a value prints as."""
    if value is None:  # if prints_null
        return NULL_WORD
    if isinstance(value, bool):  # if prints_bool
        return TRUE_WORD if value else FALSE_WORD
    if isinstance(value, IntEnum):  # if prints_enum
        return value.name  # if not renamed_members
        return MEMBER_NAMES.get(value.name, value.name)  # if renamed_members
    if isinstance(value, Rounded):  # if prints_rounded
        return show_number(value)
    if type(value) in (int, float):  # if one_number_type, prints_number
        return show_number(value)
    if isinstance(value, float):  # if prints_real, not one_number_type
        return SHOW_REAL(value)
    if isinstance(value, datetime.date):  # if prints_date
        return show_date(value)
    if isinstance(value, list):  # if prints_list
        return show_list(value)
    if isinstance(value, tuple):  # if prints_tuple
        return "(" + ", ".join(map(SHOW_ITEM, value)) + (",)" if len(value) == 1 else ")")
    if isinstance(value, OrderedSet) and value:  # if prints_set
        return "{" + ", ".join(map(SHOW_ITEM, value)) + "}"
    if isinstance(value, dict):  # if prints_map
        return show_map(value)
    if isinstance(value, type):  # if prints_type
        names = KIND_NAMES
        return BEFORE_TYPE + names.get(value.__name__, value.__name__) + AFTER_TYPE
    if callable(value) and not isinstance(value, type(len)):  # if prints_function
        return f"<function {value.__name__}>"
    return str(value)


def show_item(value):
    """The text that a value prints as inside a container."""
    if type(value).__str__ is not object.__str__:  # if item_forms
        return repr(value)
    return f'"{value}"' if isinstance(value, str) else show(value)  # if double_quotes
    return repr(value) if isinstance(value, str) else show(value)  # if not double_quotes


@recursive_repr("[...]")  # if nested
def show_list(items):
    return "[" + ", ".join(map(SHOW_ITEM, items)) + "]"


@recursive_repr(REPEATED_MAP)  # if nested
def show_map(entries):
    pairs = [f"{SHOW_ITEM(key)}: {SHOW_ITEM(item)}" for key, item in entries.items()]
    return OPEN_MAP + ", ".join(pairs) + CLOSE_MAP if pairs else EMPTY_MAP


def number_to_text(value):
    """The text that a value prints as, but with no point on a whole number."""
    return show_number(value) if isinstance(value, float) else show(value)
