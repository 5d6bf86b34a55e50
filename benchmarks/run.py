#!/usr/bin/env python3
"""Runs the workloads beside their baselines, checks every output, and prints the ratios as Markdown.

Needs luajit, lua5.4, python3 and gcc on the PATH. Builds the release binary unless one is given.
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
OTHERS = ["bouncing", "copying", "flood", "hashing", "knapsack", "life", "maps", "output", "particles", "queens", "quicksort", "vectors", "words"]
# Each baseline's heading, the extension of its programs, and what runs them.
BASELINES = {"luajit": ("LuaJIT", "lua", "luajit"), "lua": ("Lua", "lua", "lua5.4"), "py": ("CPython", "py", "python3")}
DIALECTS = ["cie", "kpcn", "avp", "arrow", "colon"]
# The ratios that are shown. `vm` is the Cambridge program under `--engine vm`.
RATIOS = [("cie", "luajit"), ("cie", "c"), ("cie", "vm"), ("kpcn", "py"), ("avp", "lua"), ("arrow", "lua"), ("colon", "lua")]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def command(pseudo: str, program: Path) -> list[str]:
    return ["lua5.4", str(program)] if program.suffix == ".lua" else [pseudo, "run", str(program)]


def contestants(pseudo: str, name: str, folder: Path) -> dict[str, list[str]]:
    """The command for each version that a workload has. A C program is compiled first."""
    versions = {key: (extension, [runner]) for key, (_, extension, runner) in BASELINES.items()}
    versions |= {dialect: (dialect, [pseudo, "run"]) for dialect in DIALECTS}
    versions["vm"] = ("cie", [pseudo, "run", "--engine", "vm"])
    programs = {key: (WORKLOADS / f"{name}.{extension}", runner) for key, (extension, runner) in versions.items()}
    commands = {key: [*runner, str(program)] for key, (program, runner) in programs.items() if program.exists()}
    if (source := WORKLOADS / f"{name}.c").exists():
        subprocess.run(["gcc", "-O2", "-o", folder / name, source], check=True)
        commands["c"] = [str(folder / name)]
    return commands


def workloads(pseudo: str, names: Iterable[str], folder: Path, rounds: int) -> None:
    heading("Workload", *(f"{title} (s)" for title, _, _ in BASELINES.values()), *(" / ".join(pair) for pair in RATIOS))
    ratios: dict[tuple[str, str], list[float]] = {pair: [] for pair in RATIOS}
    for name in names:
        answer = WORKLOADS / f"{name}.out"
        stdin = (WORKLOADS / f"{name}.in").read_text()
        best = race(contestants(pseudo, name, folder), stdin, rounds, answer.read_bytes() if answer.exists() else None)
        found = {(ours, rival): best[ours].seconds / best[rival].seconds for ours, rival in RATIOS if {ours, rival} <= best.keys()}
        seconds = [f"{best[baseline].seconds:.2f}" if baseline in best else "" for baseline in BASELINES]
        row(name, *seconds, *(f"{found[pair]:.2f}" if pair in found else "" for pair in RATIOS))
        for pair, ratio in found.items():
            ratios[pair].append(ratio)
    row("Geometric mean", *[""] * len(BASELINES), *(f"{geometric_mean(each):.2f}" if each else "" for each in ratios.values()))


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
            ours, typed = command(pseudo, program), ""
            if job.is_typed_into_repl:
                ours, typed = [pseudo, "repl", "--dialect", job.extension], job.program(size)
            seconds.append(race({"ours": ours}, typed, rounds, b"%d\n" % job.answer(size))["ours"].seconds)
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
            return workloads(pseudo, options.names, Path(folder), options.rounds)
        # First, for a child's peak memory is never reported as less than this process's own.
        sizes(pseudo, Path(folder), options.rounds)
        start_up(pseudo)
        workloads(pseudo, THE_EIGHT, Path(folder), options.rounds)
        workloads(pseudo, OTHERS, Path(folder), options.rounds)
        growing(pseudo, Path(folder), options.rounds)


if __name__ == "__main__":
    main()
