"""Writing files so that they appear whole or not at all, and replace nothing unasked."""

import os

from overhaul.files.checks import check_writable, folder_obstacle
from overhaul.files.in_use import FileInUseError, check_not_in_use, remove_file, remove_folder
from overhaul.files.replacement import recover
from overhaul.files.writing import write_files

__all__ = [
    "FileInUseError",
    "PathLike",
    "check_not_in_use",
    "check_writable",
    "folder_obstacle",
    "recover",
    "remove_file",
    "remove_folder",
    "write_files",
]

PathLike = str | os.PathLike[str]
