"""Files, which a program knows by name."""

import pickle
from copy import deepcopy
from typing import IO, Any


# The open files, by their names in lower case.
open_files: dict[str, Any] = {}


def open_file(name: str, mode: str) -> None:
    encoding = "utf-8-sig" if mode == "r" else "utf-8"
    open_files[name.lower()] = open(name, mode, buffering=1, encoding=encoding)
    if mode == "a":  # if appends
        with open(name, encoding="utf-8-sig") as old:
            if old.read()[-1:] not in "\n":
                print(file=open_files[name.lower()])


def close_file(name: str) -> None:
    open_files.pop(name.lower()).close()


def read_line(name: str) -> str:
    if end_of_file(name):
        raise EOFError(name)
    return open_files[name.lower()].readline().removesuffix("\n")


def write_line(name: str, value: object) -> None:
    print(value, file=open_files[name.lower()])


def end_of_file(name: str) -> bool:
    file = open_files[name.lower()]
    position = file.tell()
    has_ended = not file.read(1)
    file.seek(position)
    return has_ended


class RandomFile:
    """Records by address. On disk, each record that is written is pickled after the last."""

    def __init__(self, name: str) -> None:
        self.file: IO[bytes] = open(name, "ab+", buffering=0)
        self.records: dict[int, Any] = {}
        self.address = 0
        size = self.file.tell()
        self.file.seek(0)
        while self.file.tell() < size:
            self.records.update(pickle.load(self.file))

    def close(self) -> None:
        self.file.close()


def open_random(name: str) -> None:
    open_files[name.lower()] = RandomFile(name)


def seek(name: str, address: int) -> None:
    open_files[name.lower()].address = address


def get_record(name: str, blank: Any) -> Any:
    file = open_files[name.lower()]
    file.address += 1
    return deepcopy(file.records.get(file.address - 1, blank))


def put_record(name: str, record: Any) -> None:
    file = open_files[name.lower()]
    file.records[file.address] = deepcopy(record)
    pickle.dump({file.address: record}, file.file)
    file.address += 1
