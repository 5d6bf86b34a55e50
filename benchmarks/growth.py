"""Programs of any size, each with what it must print, for checking that cost grows with the job alone."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Job:
    title: str
    extension: str
    size: int
    program: Callable[[int], str]
    answer: Callable[[int], int]
    is_typed_into_repl: bool = False


def appending(size: int) -> str:
    return f'Text <- ""\nFOR I <- 1 TO {size}\n   Text <- Text & "ab"\nNEXT I\nOUTPUT LENGTH(Text)\n'


def scanning(letter: str) -> Callable[[int], str]:
    return lambda size: f"""Text <- ""
FOR I <- 1 TO {size}
   Text <- Text & "x{letter}"
NEXT I
Found <- 0
FOR I <- 1 TO LENGTH(Text)
   IF MID(Text, I, 1) = "{letter}" THEN
      Found <- Found + 1
   ENDIF
NEXT I
OUTPUT Found
"""


def indexing(size: int) -> str:
    return f"""VAR text = "xé" * {size}
VAR found = 0
FOR i FROM 0 TO LEN(text):
    IF text[i] == "é":
        found += 1
PRINT(found)
"""


def passing(size: int) -> str:
    return f"""FUNCTION At(Items : ARRAY[1:{size}] OF INTEGER, Place : INTEGER) RETURNS INTEGER
   RETURN Items[Place]
ENDFUNCTION
DECLARE Data : ARRAY[1:{size}] OF INTEGER
Total <- 0
FOR I <- 1 TO {size}
   Data[I] <- 2
   Total <- Total + At(Data, I)
NEXT I
OUTPUT Total
"""


LINES_IN_A_PART = 10


def long_cambridge(lines: int) -> str:
    part = """FUNCTION Step{n}(Value : INTEGER) RETURNS INTEGER
   DECLARE Result : INTEGER
   IF Value MOD 2 = 0 THEN
      Result <- Value + 3
   ELSE
      Result <- Value + 1
   ENDIF
   RETURN Result
ENDFUNCTION
Total <- Step{n}(Total)
"""
    return "Total <- 0\n" + "".join(part.format(n=n) for n in range(lines // LINES_IN_A_PART)) + "OUTPUT Total\n"


def long_lua(lines: int) -> str:
    part = """function step{n}(value)
  local result
  if value % 2 == 0 then
    result = value + 3
  else
    result = value + 1
  end
  return result
end
total = step{n}(total)
"""
    return "total = 0\n" + "".join(part.format(n=n) for n in range(lines // LINES_IN_A_PART)) + "print(total)\n"


def entries(count: int) -> str:
    part = "DECLARE Step{n} : INTEGER\nStep{n} <- 2\nTotal <- Total + Step{n}\nTotal <- Total + 1\n"
    return "DECLARE Total : INTEGER\nTotal <- 0\n" + "".join(part.format(n=n) for n in range(count // 4)) + "Total\n"


def big_array(element: str, value: str) -> str:
    return f"""DECLARE Data : ARRAY[1:10000000] OF {element}
FOR I <- 1 TO 10000000
   Data[I] <- {value}
NEXT I
OUTPUT Data[10000000]
"""


def big_lua_array(value: str) -> str:
    return f"local data = {{}}\nfor i = 1, 10000000 do data[i] = {value} end\nprint(data[10000000])\n"


JOBS = [
    Job("Append to a string", "cie", 2_000_000, appending, lambda size: 2 * size),
    Job("MID through a string", "cie", 1_000_000, scanning("e"), lambda size: size),
    Job("MID through a non-ASCII string", "cie", 500_000, scanning("é"), lambda size: size),
    Job("Index through a non-ASCII string", "kpcn", 500_000, indexing, lambda size: size),
    Job("Pass an array by value", "cie", 1_000_000, passing, lambda size: 2 * size),
    Job("Compile a long file (lines)", "cie", 20_000, long_cambridge, lambda lines: 2 * (lines // LINES_IN_A_PART)),
    Job("Type into the REPL (entries)", "cie", 2_000, entries, lambda count: 3 * (count // 4), is_typed_into_repl=True),
]
