"""Files. A program knows them by name, and so do these helpers unless it has file objects."""

import pickle
from copy import deepcopy


# The open files, by their names in lower case.
open_files = {}


def open_file(name, mode):
    encoding = "utf-8-sig" if mode == "r" else "utf-8"
    open_files[name.lower()] = open(name, mode, buffering=1, encoding=encoding)
    if mode == "a":  # if appends
        with open(name, encoding="utf-8-sig") as old:
            if old.read()[-1:] not in "\n":
                print(file=open_files[name.lower()])


def close_file(name):
    open_files.pop(name.lower()).close()


def read_line(name):
    if end_of_file(name):
        raise EOFError(name)
    return open_files[name.lower()].readline().removesuffix("\n")


def write_line(name, value):
    print(value, file=open_files[name.lower()])


def open_to_append(name):
    """Opens a file for more lines, and ends its last line if that is unfinished."""
    file = open(name, "a+", encoding="utf-8")
    file.seek(0)
    if file.read().removeprefix("\ufeff")[-1:] not in "\n":
        print(file=file)
    return file


def end_of_file(file):
    """Whether there is nothing left to read."""
    file = open_files[file.lower()]  # if not file_objects
    position = file.tell()
    has_ended = not file.read(1)
    file.seek(position)
    return has_ended


class RandomFile:
    """Records by address. On disk, each record that is written is pickled after the last."""

    def __init__(self, name):
        self.file = open(name, "ab+", buffering=0)
        self.records = {}
        self.address = 0
        size = self.file.tell()
        self.file.seek(0)
        while self.file.tell() < size:
            self.records.update(pickle.load(self.file))

    def close(self):
        self.file.close()


def open_random(name):
    open_files[name.lower()] = RandomFile(name)


def seek(name, address):
    open_files[name.lower()].address = address


def get_record(name, blank):
    file = open_files[name.lower()]
    file.address += 1
    return deepcopy(file.records.get(file.address - 1, blank))


def put_record(name, record):
    file = open_files[name.lower()]
    file.records[file.address] = deepcopy(record)
    pickle.dump({file.address: record}, file.file)
    file.address += 1
