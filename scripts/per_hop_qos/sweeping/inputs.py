# SPDX-License-Identifier: GPL-2.0-only
"""All that a run's result depends on besides its options: code, files and ns-3's variables."""

import hashlib
import json
import os
from pathlib import Path
from typing import Iterable, Sequence

from ..errors import UserError
from ..running import programs
from ..writing.output import digest
from .worker import VARIABLES


class Inputs:
    """The inputs of one sweep, as they were when it began."""

    def __init__(self, code: Sequence[Path], arguments: Iterable[str]) -> None:
        """`code` is the program, and any plug-in after it."""
        self.code = code
        self.libraries = _libraries(code[0])  #: by the name that the program asks for
        self.files = named_files(arguments)
        self.environment = ns3_environment()
        paths = [*code, *self.libraries.values(), *self.files.values()]
        self._stamps = {path: _stamp(path) for path in paths}
        self._digests = {path: digest(path) for path in self._stamps}

    def identify(self, arguments: Sequence[str], table: str) -> str:
        """A name that two runs share only if they must give the same result."""
        files = [self.files[word] for word in arguments if word in self.files]
        digests = [self._digests[path] for path in (*self.code, *self.libraries.values(), *files)]
        return hashlib.sha256(
            json.dumps([digests, arguments, self.environment, table]).encode()).hexdigest()

    def digests(self) -> dict[str, str]:
        """The SHA-256 of each file."""
        return {str(path): sha for path, sha in self._digests.items()}

    def check_unchanged(self) -> None:
        """Refuses to go on if a file has been changed, as by a build in another window."""
        for path, stamp in self._stamps.items():
            if _stamp(path) != stamp:
                self._stamps[path] = _stamp(path)
                if not path.is_file() or digest(path) != self._digests[path]:
                    raise UserError(f"{path} changed during the sweep; start the sweep again")


def named_files(arguments: Iterable[str]) -> dict[str, Path]:
    """The files that options name, by the option."""
    return {word: path for word in dict.fromkeys(arguments)
            if os.path.isfile(path := Path(word.partition("=")[2]))}


def ns3_environment() -> dict[str, str]:
    """Those of ns-3's variables that are set."""
    return {name: os.environ[name] for name in VARIABLES if name in os.environ}


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _libraries(program: Path) -> dict[str, Path]:
    """ns-3, this module, and whatever else the program loads that is not the system's."""
    return {name: path for name, path in programs.libraries(program).items()
            if name.startswith(("libns3", "libper-hop-qos"))
            or not str(path).startswith(("/lib", "/usr/lib"))}
