#!/usr/bin/env python3
"""Time `pseudo test` on a generated class, beside one `pseudo run` process for each run.

usage: marking.py PATH/TO/pseudo [--submissions 1000] [--cases 10] [--repeats 3]

The baseline is what a marking script would otherwise do, with as many jobs. Both must give the
marks that the generator expects: a tenth of the class has a slip in its logic, and a tenth has a
syntax error.
"""

import argparse
import csv
import io
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# The number of cases that each submission passes, by its file's name.
Marks = dict[str, int]

PROGRAM = """\
DECLARE Values{id} : ARRAY[1:50] OF INTEGER
DECLARE Count, Index, Pass, Spare : INTEGER
INPUT Count
FOR Index <- 1 TO Count
   INPUT Values{id}[Index]
NEXT Index
FOR Pass <- 1 TO Count - 1
   FOR Index <- 1 TO Count - Pass
      IF Values{id}[Index] {comparison} Values{id}[Index + 1] THEN
         Spare <- Values{id}[Index]
         Values{id}[Index] <- Values{id}[Index + 1]
         Values{id}[Index + 1] <- Spare
      {closer}
   NEXT Index
NEXT Pass
FOR Index <- 1 TO Count
   OUTPUT Values{id}[Index]
NEXT Index
"""


def lines(numbers: list[int]) -> str:
    return "".join(f"{number}\n" for number in numbers)


def generate(folder: Path, submissions: int, cases: int) -> Marks:
    """Write a class of bubble sorts and their cases, and give the marks that they deserve."""
    (folder / "class").mkdir()
    (folder / "cases").mkdir()
    chance = random.Random(1)
    for case in range(cases):
        numbers = chance.sample(range(1000), 20)
        (folder / f"cases/{case}.in").write_text(lines([len(numbers), *numbers]))
        (folder / f"cases/{case}.out").write_text(lines(sorted(numbers)))
    marks: Marks = {}
    for student in range(submissions):
        is_reversed, is_unclosed = student % 10 == 3, student % 10 == 7
        text = PROGRAM.format(
            id=student, comparison="<" if is_reversed else ">", closer="" if is_unclosed else "ENDIF"
        )
        (folder / f"class/{student}.cie").write_text(text)
        marks[f"{student}.cie"] = 0 if is_reversed or is_unclosed else cases
    return marks


def with_test(pseudo: Path, folder: Path, jobs: int) -> Marks:
    command = [str(pseudo), "test", "class", "--cases", "cases", "--format=csv", f"--jobs={jobs}"]
    sheet = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8").stdout
    rows = csv.DictReader(io.StringIO(sheet))
    return {Path(row["Submission"]).name: int(row["Passed"]) for row in rows}


def with_processes(pseudo: Path, folder: Path, jobs: int) -> Marks:
    inputs = (folder / "cases").glob("*.in")
    cases = [(path.read_bytes(), path.with_suffix(".out").read_bytes()) for path in inputs]

    def mark(program: Path) -> tuple[str, int]:
        passed = 0
        for given, expected in cases:
            ran = subprocess.run([pseudo, "run", program], input=given, capture_output=True)
            passed += ran.returncode == 0 and ran.stdout.splitlines() == expected.splitlines()
        return program.name, passed

    with ThreadPoolExecutor(jobs) as pool:
        return dict(pool.map(mark, (folder / "class").iterdir()))


def seconds(marker: Callable[[], Marks], expected: Marks) -> float:
    started = time.perf_counter()
    marks = marker()
    elapsed = time.perf_counter() - started
    if marks != expected:
        sys.exit("The marks are wrong, so the time means nothing.")
    return elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("pseudo", type=Path)
    parser.add_argument("--submissions", type=int, default=1000)
    parser.add_argument("--cases", type=int, default=10)
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    pseudo, jobs = args.pseudo.resolve(), os.cpu_count() or 1

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        expected = generate(folder, args.submissions, args.cases)
        print(f"{args.submissions} submissions by {args.cases} cases, {jobs} jobs")
        print(f"Wall-clock seconds, median of {args.repeats}")
        for name, marker in [("pseudo test", with_test), ("a process a run", with_processes)]:
            runs = range(args.repeats)
            times = [seconds(lambda: marker(pseudo, folder, jobs), expected) for _ in runs]
            print(f"{name:16}{statistics.median(times):8.2f}", flush=True)


if __name__ == "__main__":
    main()
