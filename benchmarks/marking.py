#!/usr/bin/env python3
"""Time marking a generated class, beside one `pseudo run` process for each run.

usage: marking.py PATH/TO/pseudo [--submissions 1000] [--cases 10] [--repeats 3]

`pseudo mark` reads Word files in a zip, once as whole programs and once as procedures that each
case calls. `pseudo test` reads the programs as text. The baseline is what a marking script would
otherwise do with that text, with as many jobs. All must give the marks that the generator expects:
a tenth of the class has a slip in its logic, and a tenth has a syntax error.
"""

import argparse
import csv
import io
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from xml.sax.saxutils import escape

# The number of cases that each submission passes, by its file's stem.
Marks = dict[str, int]

# A real Word file, whose styles and settings each submission keeps.
TEMPLATE = Path(__file__).parent.parent / "crates/documents/tests/fixtures/python-docx-indents.docx"
BODY = "word/document.xml"
# The last digits of the students who make each mistake.
REVERSED, UNCLOSED = 3, 7

GIVEN = """\
DECLARE Values : ARRAY[1:20] OF INTEGER
DECLARE Count : INTEGER
"""
READ = """\
INPUT Count
FOR Index <- 1 TO Count
   INPUT Values[Index]
NEXT Index
"""
SORT = """\
DECLARE Index, Pass, Spare{id} : INTEGER
FOR Pass <- 1 TO Count - 1
   FOR Index <- 1 TO Count - Pass
      IF Values[Index] {comparison} Values[Index + 1] THEN
         Spare{id} <- Values[Index]
         Values[Index] <- Values[Index + 1]
         Values[Index + 1] <- Spare{id}
      {closer}
   NEXT Index
NEXT Pass
"""
PRINT = """\
FOR Index <- 1 TO Count
   OUTPUT Values[Index]
NEXT Index
"""
PROGRAM = GIVEN + READ + SORT + PRINT
PROCEDURE = f"PROCEDURE Sort()\n{SORT}ENDPROCEDURE\n"


def lines(numbers: list[int]) -> str:
    return "".join(f"{number}\n" for number in numbers)


def answer(template: str, student: int) -> str:
    comparison = "<" if student % 10 == REVERSED else ">"
    closer = "" if student % 10 == UNCLOSED else "ENDIF"
    return template.format(id=student, comparison=comparison, closer=closer)


def word_file(blank: bytes, text: str) -> bytes:
    """Add the text to a Word file that has no body yet."""
    runs = (f'<w:r><w:t xml:space="preserve">{escape(it)}</w:t></w:r>' for it in text.splitlines())
    body = "".join(f"<w:p>{run}</w:p>" for run in runs)
    namespace = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    file = io.BytesIO(blank)
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as parts:
        parts.writestr(BODY, f"<w:document {namespace}><w:body>{body}</w:body></w:document>")
    return file.getvalue()


def blank_word_file() -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(TEMPLATE) as template, zipfile.ZipFile(file, "w") as parts:
        for part in template.infolist():
            if part.filename != BODY:
                parts.writestr(part, template.read(part))
    return file.getvalue()


def generate(folder: Path, submissions: int, cases: int) -> Marks:
    """Write a class of bubble sorts and their cases, and give the marks that they deserve."""
    (folder / "class").mkdir()
    (folder / "cases").mkdir()
    chance = random.Random(1)
    start = "version = 1\ndialect = 'cie'\n"
    programs = f"{start}model = {json.dumps(answer(PROGRAM, 0))}\n"
    procedures = f"{start}given = {json.dumps(GIVEN)}\nmodel = {json.dumps(answer(PROCEDURE, 0))}\n"
    for case in range(cases):
        numbers = chance.sample(range(1000), 20)
        (folder / f"cases/{case}.in").write_text(lines([len(numbers), *numbers]))
        (folder / f"cases/{case}.out").write_text(lines(sorted(numbers)))
        programs += f"[[case]]\ninput = {[len(numbers), *numbers]}\n"
        call = f"Count <- 20\nValues <- {numbers}\nCALL Sort()\n{PRINT}"
        procedures += f"[[case]]\ncall = {json.dumps(call)}\n"
    (folder / "programs.toml").write_text(programs)
    (folder / "procedures.toml").write_text(procedures)

    for student in range(submissions):
        (folder / f"class/{student}.cie").write_text(answer(PROGRAM, student))
    blank = blank_word_file()
    for name, template in [("programs", PROGRAM), ("procedures", PROCEDURE)]:
        with zipfile.ZipFile(folder / f"{name}.zip", "w", zipfile.ZIP_DEFLATED) as download:
            for student in range(submissions):
                text = "Homework on sorting\n" + answer(template, student)
                download.writestr(f"{student}.docx", word_file(blank, text))
    return {str(it): 0 if it % 10 in (REVERSED, UNCLOSED) else cases for it in range(submissions)}


def with_mark(question: str, pseudo: Path, folder: Path, jobs: int) -> Marks:
    command = [str(pseudo), "mark", f"{question}.toml", f"{question}.zip", "--format=json", f"--jobs={jobs}"]
    result = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE).stdout
    return {row["student"]: row["marks"] for row in json.loads(result)["submissions"]}


def with_test(pseudo: Path, folder: Path, jobs: int) -> Marks:
    command = [str(pseudo), "test", "class", "--cases", "cases", "--format=csv", f"--jobs={jobs}"]
    sheet = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8").stdout
    rows = csv.DictReader(io.StringIO(sheet))
    return {Path(row["Submission"]).stem: int(row["Passed"]) for row in rows}


def with_processes(pseudo: Path, folder: Path, jobs: int) -> Marks:
    inputs = (folder / "cases").glob("*.in")
    cases = [(path.read_bytes(), path.with_suffix(".out").read_bytes()) for path in inputs]

    def mark(program: Path) -> tuple[str, int]:
        passed = 0
        for given, expected in cases:
            ran = subprocess.run([pseudo, "run", program], input=given, capture_output=True)
            passed += ran.returncode == 0 and ran.stdout.splitlines() == expected.splitlines()
        return program.stem, passed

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
        markers = {
            "mark, programs": partial(with_mark, "programs"),
            "mark, procedures": partial(with_mark, "procedures"),
            "test": with_test,
            "a process a run": with_processes,
        }
        for name, marker in markers.items():
            runs = range(args.repeats)
            times = [seconds(lambda: marker(pseudo, folder, jobs), expected) for _ in runs]
            print(f"{name:18}{statistics.median(times):8.2f}", flush=True)


if __name__ == "__main__":
    main()
