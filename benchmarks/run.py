#!/usr/bin/env python3
"""Runs the workloads beside their baselines, checks every output, and prints the ratios as Markdown.

Needs lua5.4 and python3 on the PATH. Builds the release binary unless one is given.
"""

import argparse
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean, median

import growth
from measure import ROOT, measure, race

WORKLOADS = ROOT / "benchmarks" / "workloads"
THE_EIGHT = ["fib", "mandelbrot", "matmul", "objects", "records", "sieve", "sort", "strings"]
OTHERS = ["copying", "maps", "output"]
BASELINES = {"lua": "lua5.4", "py": "python3"}
# Each dialect, and the baseline that it is held against.
RIVALS = {"cie": "lua", "kpcn": "py", "avp": "lua", "arrow": "lua", "colon": "lua"}


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def command(pseudo: str, program: Path) -> list[str]:
    language = program.suffix[1:]
    return [BASELINES[language], str(program)] if language in BASELINES else [pseudo, "run", str(program)]


def workloads(pseudo: str, names: Iterable[str], rounds: int) -> None:
    heading("Workload", "Lua (s)", "CPython (s)", *(f"{dialect} / {rival}" for dialect, rival in RIVALS.items()))
    ratios: dict[str, list[float]] = {dialect: [] for dialect in RIVALS}
    for name in names:
        programs = [WORKLOADS / f"{name}.{language}" for language in [*BASELINES, *RIVALS]]
        commands = {program.suffix[1:]: command(pseudo, program) for program in programs if program.exists()}
        answer = WORKLOADS / f"{name}.out"
        stdin = (WORKLOADS / f"{name}.in").read_text()
        best = race(commands, stdin, rounds, answer.read_bytes() if answer.exists() else None)
        found = {dialect: best[dialect].seconds / best[RIVALS[dialect]].seconds for dialect in RIVALS if dialect in best}
        seconds = [f"{best[baseline].seconds:.2f}" if baseline in best else "" for baseline in BASELINES]
        row(name, *seconds, *(f"{found[dialect]:.2f}" if dialect in found else "" for dialect in RIVALS))
        for dialect, ratio in found.items():
            ratios[dialect].append(ratio)
    row("Geometric mean", "", "", *(f"{geometric_mean(each):.2f}" if each else "" for each in ratios.values()))


def start_up(pseudo: str) -> None:
    commands = [command(pseudo, WORKLOADS / f"hello.{language}") for language in ("lua", "cie")]
    costs = [[measure(each) for each in commands] for _ in range(500)]
    assert all(cost.output == (WORKLOADS / "hello.out").read_bytes() for pair in costs for cost in pair)
    lua, ours = (median(pair[side].seconds for pair in costs) for side in (0, 1))
    heading("Start-up", "Lua (ms)", "pseudo (ms)", "Ratio")
    row("hello", f"{lua * 1e3:.2f}", f"{ours * 1e3:.2f}", f"{ours / lua:.2f}")


def written(folder: Path, name: str, text: str) -> Path:
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def sizes(pseudo: str, folder: Path, rounds: int) -> None:
    heading("Size", "Lua (s)", "pseudo (s)", "Lua (MB)", "pseudo (MB)")
    pairs = {
        "10 million INTEGERs": (growth.big_lua_array("i"), growth.big_array("INTEGER", "I")),
        "10 million REALs": (growth.big_lua_array("i / 2"), growth.big_array("REAL", "I / 2")),
        "100,000 lines of source": (growth.long_lua(100_000), growth.long_cambridge(100_000)),
    }
    for title, (lua, ours) in pairs.items():
        programs = {"lua": written(folder, "size.lua", lua), "cie": written(folder, "size.cie", ours)}
        best = race({name: command(pseudo, program) for name, program in programs.items()}, "", rounds).values()
        row(title, *(f"{cost.seconds:.2f}" for cost in best), *(f"{cost.megabytes:.0f}" for cost in best))


def growing(pseudo: str, folder: Path, rounds: int) -> None:
    heading("Job", "Size", "Time (s)", "At ten times the size (s)", "Ratio")
    for job in growth.JOBS:
        seconds = []
        for size in (job.size, 10 * job.size):
            program = written(folder, f"job.{job.extension}", job.program(size))
            seconds.append(race({"ours": command(pseudo, program)}, "", rounds, b"%d\n" % job.answer(size))["ours"].seconds)
        row(job.title, f"{job.size:,}", *(f"{each:.3f}" for each in seconds), f"{seconds[1] / seconds[0]:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these workloads")
    parser.add_argument("--pseudo", help="the binary to measure")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each program, of which the best counts")
    options = parser.parse_args()
    if options.pseudo is None:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        # A copy, as installing makes, starts faster than the file that the linker has just written.
        pseudo = str(shutil.copy(options.pseudo or ROOT / "target" / "release" / "pseudo", folder))
        if options.names:
            return workloads(pseudo, options.names, options.rounds)
        # First, for a child's peak memory is never reported as less than this process's own.
        sizes(pseudo, Path(folder), options.rounds)
        start_up(pseudo)
        workloads(pseudo, THE_EIGHT, options.rounds)
        workloads(pseudo, OTHERS, options.rounds)
        growing(pseudo, Path(folder), options.rounds)


if __name__ == "__main__":
    main()
