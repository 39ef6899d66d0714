# SPDX-License-Identifier: GPL-2.0-only
"""A TOML file however it was saved, with keys in any letter case, and the line of each."""

import codecs
import difflib
import re
import tomllib
import unicodedata
from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Collection, Optional, Union

from ..errors import UserError

MAX_BYTES = 256_000

#: The keys and indices that lead to a value, as they are spelled in the file.
Route = tuple[Union[str, int], ...]

_LONGEST_STATEMENT = 40  # lines; within a longer one, a line's number may be off
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
          (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
          (codecs.BOM_UTF8, "utf-8-sig"))
_PLAIN = str.maketrans("\u201c\u201d\u201e\u2018\u2019\u2013\u2212", "\"\"\"''--",
                       "\u200b\ufeff\x1a")


def plain(text: str) -> str:
    """Undoes what a word processor or a web page makes of quotes, dashes, blanks and letters."""
    return unicodedata.normalize("NFKC", text).translate(_PLAIN)


def fold(name: str) -> str:
    """The form in which warm_up, warm-up and WarmUp are one."""
    return re.sub(r"[-_\s]", "", plain(name)).casefold()


def choose(word: str, names: Collection[str], what: str) -> str:
    """The name that a word stands for. Raises ValueError, with the nearest, if there is none."""
    folded = {fold(name): name for name in names}
    if fold(word) in folded:
        return word if word in names else folded[fold(word)]
    near = difflib.get_close_matches(fold(word)[:100], folded, 1)
    hint = f"did you mean {folded[near[0]]}? Use" if near else "use"
    raise ValueError(f"there is no such {what}; {hint} one of {', '.join(names)}")


class Document:
    """The file's text, and the values in it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise UserError(f"{path}: a scenario may have {MAX_BYTES // 1000} kB; give flows that "
                            "are alike one [[flow]] with a count")
        self.text = re.sub(r"\r+\n|\r", "\n", _decode(data))
        try:
            tomllib.loads(self.text)
        except (ValueError, RecursionError):  # It may have been pasted, with Markdown's fence.
            self.text = re.sub(r"(?m)^```\w* *$", "", plain(self.text))
        self._lines = self.text.split("\n")
        try:
            self.values = tomllib.loads(self.text)
        except (ValueError, RecursionError) as error:
            raise UserError(f"{path}: {self._explain(str(error))}") from error

    def line(self, route: Route) -> int:
        """Where a value begins. tomllib keeps no places, so it gets ever longer beginnings."""
        def reaches(count: int) -> bool:
            for end in range(count, count + _LONGEST_STATEMENT):
                with suppress(tomllib.TOMLDecodeError):
                    value: Any = tomllib.loads("\n".join(self._lines[:end]))
                    try:
                        for step in route:
                            value = value[step]
                    except LookupError:
                        return False
                    return True
            return True
        return bisect_left(range(len(self._lines) + 1), True, key=reaches)

    def _explain(self, complaint: str) -> str:
        found = re.fullmatch(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", complaint)
        if not found:
            return "this is not TOML; begin with a copy of a scenario that comes with the tool"
        number = int(found[2] or len(self.text.rstrip().split("\n")))
        line = self._lines[number - 1].strip()[:200]
        key, equals, value = (part.strip() for part in line.partition("="))
        if re.search("overwrite|twice", found[1]):
            remedy = "it is given twice; leave one out, and begin each flow with [[flow]]"
        elif value.startswith('"') and "\\" in value:
            remedy = "put a text with backslashes in single quotes"
        elif equals and re.match(r"[^\"'\[{#]", value) and re.fullmatch(r"[\w.-]+", key):
            remedy = f'put the value in quotes: {key} = "{value.partition("#")[0].strip()}"'
        else:
            remedy = (f'{found[1][0].lower()}{found[1][1:]}; write key = "value", [table] or '
                      "[[flow]], and # before a remark")
        return f"line {number}: {repr(key)[1:-1][:60]}: {remedy}"


@dataclass(frozen=True)
class Entry:
    """A value, and where it came from."""

    value: Any
    key: str  #: for messages, as in link.rate
    document: Document
    route: Optional[Route]  #: None if the command line gave it

    def place(self) -> str:
        """The file, the line and the key."""
        if self.route is None:
            return f"{self.document.path}: {self.key} from the command line"
        if not self.route:
            return str(self.document.path)
        return f"{self.document.path}: line {self.document.line(self.route)}: {self.key}"

    def mistake(self, remedy: str) -> UserError:
        """The error to raise."""
        return UserError(f"{self.place()}: {remedy}")

    def child(self, step: Union[str, int]) -> "Entry":
        """What a table has under a key, or a list at an index."""
        name = step + 1 if isinstance(step, int) else step
        return Entry(self.value[step], f"{self.key}.{name}".lstrip("."), self.document,
                     None if self.route is None else (*self.route, step))

    def children(self) -> list[tuple[str, "Entry"]]:
        """A table's keys and values."""
        if not isinstance(self.value, dict):
            raise self.mistake(f"this must be a table; write [{self.key}] above its keys")
        return [(name, self.child(name)) for name in self.value]


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
