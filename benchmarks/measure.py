"""Runs one command and reports what it cost. Needs a Unix-like system."""

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Cost:
    seconds: float  # CPU time, user and system
    megabytes: float  # the most that was resident
    output: bytes


def measure(command: list[str], stdin: str = "") -> Cost:
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(stdin.encode())
        source.seek(0)
        child = subprocess.Popen(command, stdin=source, stdout=sink)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            sys.exit(f"{' '.join(command)} ended with {child.returncode}")
        sink.seek(0)
        resident = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Cost(usage.ru_utime + usage.ru_stime, resident / 1e6, sink.read())


def race(commands: dict[str, list[str]], stdin: str, rounds: int, expected: bytes | None = None) -> dict[str, Cost]:
    """The best run of each command. They take turns, so that noise falls on all alike.

    Every output must be the expected one or, with none given, that of the first command.
    """
    best: dict[str, Cost] = {}
    for _ in range(rounds):
        for name, command in commands.items():
            cost = measure(command, stdin)
            expected = cost.output if expected is None else expected
            if cost.output != expected:
                sys.exit(f"{' '.join(command)} printed {cost.output[:200]!r}, not {expected[:200]!r}")
            if name not in best or cost.seconds < best[name].seconds:
                best[name] = cost
    return best
