"""Runs many programs in one process: a JSON list of jobs comes in, and one of results goes out."""

import faulthandler
import io
import json
import os
import sys
import tempfile
import traceback
import types
import warnings
from typing import Any

SECONDS_A_PROGRAM = 120


def execute(code: str) -> str | None:
    """Runs a program as the main module, and gives its traceback if it fails."""
    module = sys.modules["__main__"] = types.ModuleType("__main__")
    try:
        exec(compile(code.encode(), "translation.py", "exec"), vars(module))
    except Exception:
        return traceback.format_exc(limit=-3)
    finally:
        for file in vars(module).get("open_files", {}).values():
            file.close()
    return None


def run(job: dict[str, Any]) -> dict[str, str | None]:
    sys.setrecursionlimit(1000)
    sys.set_int_max_str_digits(4300)
    sys.argv = ["translation.py", *job["arguments"]]
    # As CPython opens it outside Windows.
    sys.stdin = io.TextIOWrapper(io.BytesIO(job["input"].encode()), "utf-8", newline="\n")
    output = sys.stdout = io.StringIO()
    log = sys.stderr = io.StringIO()
    home = os.getcwd()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, text in job["files"].items():
            os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
            with open(name, "w", encoding="utf-8", newline="") as file:
                file.write(text)
        faulthandler.dump_traceback_later(SECONDS_A_PROGRAM, exit=True, file=sys.__stderr__)
        error = execute(job["code"])
        os.chdir(home)
    return {"output": output.getvalue(), "log": log.getvalue(), "error": error}


warnings.simplefilter("error", SyntaxWarning)
warnings.simplefilter("error", DeprecationWarning)
results = [run(job) for job in json.load(sys.stdin.buffer)]
json.dump(results, sys.__stdout__)
