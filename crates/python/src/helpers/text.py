"""Parts of strings, and values read from them."""

import datetime
import math
import re
from enum import IntEnum


def mid(text, start, length):
    """Positions count from 1."""
    return text[start - 1 : start - 1 + length]


def right(text, length):
    return text[len(text) - length :]


def with_character(text, index, character):
    return text[:index] + character + text[index + 1 :]


def is_number(text):
    return re.fullmatch(r"[-+–−]?[0-9]+(\.[0-9]+(e[+-][0-9]+)?)?", text.strip()) is not None  # if printed_numerals
    return re.fullmatch(r"[+-]?[0-9]+(\.[0-9]+)?", text.strip()) is not None  # if not printed_numerals


def to_number(text):
    """An integer if the text is one, and otherwise a float."""
    text = text.replace(" ", "")  # if spaced_numerals
    text = text.replace("–", "-").replace("−", "-")  # if printed_numerals
    try:
        return int(text)
    except ValueError:
        return float(text)


def to_integer(value):
    """Rounds a number down, or reads one."""
    return int(value.replace(" ", "")) if isinstance(value, str) else math.floor(value)


def to_real(value):
    return float(value.replace(" ", "") if isinstance(value, str) else value)


def to_value(text):
    """A number if the text is one, and otherwise the text."""
    is_numeral = re.fullmatch(r"[-+–−]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", text.strip())
    return to_number(text) if is_numeral else text


def to_date(text):
    day, month, year = map(int, text.split("/"))
    return datetime.date(year, month, day)


def to_member(enumeration, text):
    """The member with this name, in any case."""
    return {show(member).lower(): member for member in enumeration}[text.strip().lower()]  # if renamed_members
    return {member.name.lower(): member for member in enumeration}[text.strip().lower()]  # if not renamed_members


def make_date(day, month, year):
    return datetime.date(year, month, day)
