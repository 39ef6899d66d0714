# SPDX-License-Identifier: GPL-2.0-only
"""The tables of a scenario's file, with the changes that a command line makes to their keys."""

import tomllib
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Collection

from . import keys
from .document import Document, Entry, choose, fold

_NAMED = ("link", "tcp", "service")


@dataclass
class Table:
    """Some keys as they were written."""

    whole: Entry
    title: str  #: for messages
    entries: dict[str, tuple[str, Entry]] = field(default_factory=dict)  #: by the folded name

    def add(self, name: str, entry: Entry) -> None:
        """What the command line gives takes the place of what the file has."""
        if fold(name) in self.entries and entry.route is not None:
            raise entry.mistake("it is given twice; leave one out")
        self.entries[fold(name)] = name, entry

    def at(self, name: str) -> Entry:
        """A key or, if it was left out, the table."""
        return self.entries.get(fold(name), ("", self.whole))[1]

    def get(self, name: str, key: keys.Key) -> Any:
        """One key's value."""
        if fold(name) not in self.entries:
            if key.example:
                raise self.whole.mistake(
                    f"{name} is missing; write {name} = {key.example} {self.title}")
            return key.default
        try:
            return key.read(self.at(name).value)
        except ValueError as error:
            raise self.at(name).mistake(str(error)) from error

    def refuse_others(self, names: Collection[str]) -> None:
        """Raises the error for the first key that is none of these."""
        for name, entry in self.entries.values():
            try:
                choose(name, names, f"key {self.title}")
            except ValueError as error:
                raise entry.mistake(str(error)) from error

    def read(self, known: keys.Keys, *tables: str) -> dict[str, Any]:
        """The value of each key. `tables` are further names to offer for a misspelt one."""
        self.refuse_others([*known, *tables])
        return {name: self.get(name, key) for name, key in known.items()}


class Tables:
    """What stands at the top of the file, in [link], [tcp] and [service], and in each [[flow]]."""

    def __init__(self, document: Document) -> None:
        self._root = root = Entry(document.values, "", document, ())
        self.top = Table(root, "at the top of the file")
        self.named = {name: Table(root, f"under [{name}]") for name in _NAMED}
        flows: list[list[Entry]] = []
        for name, entry in root.children():
            if fold(name) == "flow":
                flows.append([entry.child(n) for n in range(len(entry.value))]
                             if isinstance(entry.value, list) else [entry])
            elif fold(name) in self.named:
                _fill(self.named[fold(name)], entry)
            else:
                self.top.add(name, entry)
        in_order = [flow for spelling in flows for flow in spelling]
        if len(flows) > 1:  # [[flow]] and [[Flow]] are two lists to TOML
            in_order.sort(key=lambda flow: document.line(flow.route or ()))
        self.flows = [_fill(Table(root, "in this [[flow]]"), replace(flow, key=f"flow.{n}"))
                      for n, flow in enumerate(in_order, start=1)]

    def read_top(self) -> dict[str, Any]:
        """The values of the keys that are in no table."""
        return self.top.read(keys.TOP, *_NAMED, "flow")

    def flow_names(self) -> list[str]:
        """A flow without a name has that of its kind, with its number if it shares that."""
        own = [flow.get("name", keys.FLOW["name"]) for flow in self.flows]
        names = [name or flow.get("kind", keys.FLOW["kind"]) for name, flow in zip(own, self.flows)]
        counts = Counter(names)
        return [name if given or counts[name] == 1 else f"{name}-{n}"
                for n, (given, name) in enumerate(zip(own, names), start=1)]

    def change(self, key: str, text: str) -> None:
        """Sets duration, link.rate, flow.2.count, flow.voice.count, MaxSize or the like."""
        value: Any = text
        if text.startswith("["):
            with suppress(tomllib.TOMLDecodeError):
                value = tomllib.loads(f"value = {text}")["value"]
        entry = Entry(value, key, self._root.document, None)
        where, _, name = key.rpartition(".")
        first, _, which = where.partition(".")
        try:
            if key in (*keys.LINK, *keys.TCP, "link-rate"):  # These are no attributes of a disc.
                table_name = "tcp" if key in keys.TCP else "link"
                raise ValueError(f"write {table_name}.{key.removeprefix('link-')}")
            if not where:
                table = self.top if fold(name) in map(fold, keys.TOP) else self.named["service"]
            elif (title := choose(first, [*_NAMED, "flow"], "table")) == "flow":
                table = self._flow(which)
            elif which:
                raise ValueError(f"there is only one [{title}]; write {title}.{name}")
            else:
                table = self.named[title]
        except ValueError as error:
            raise entry.mistake(str(error)) from error
        table.add(name, entry)

    def _flow(self, which: str) -> Table:
        """By its name or, if none has that, by its number."""
        names = self.flow_names()
        if which not in names and which.isdecimal() and 1 <= int(which) <= len(names):
            return self.flows[int(which) - 1]
        return self.flows[names.index(choose(which, names, "flow (write flow.NAME.KEY)"))]


def _fill(table: Table, whole: Entry) -> Table:
    table.whole = whole
    for name, entry in whole.children():
        table.add(name, entry)
    return table
