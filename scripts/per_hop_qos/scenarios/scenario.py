# SPDX-License-Identifier: GPL-2.0-only
"""A scenario that has been checked, and the command line of the program that runs it."""

import math
import os
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Iterable, Iterator, Mapping, Optional

from ..running import checkout, programs
from ..running.children import Children
from ..running.service import LISTS, in_brackets, is_service_word
from . import keys, values
from .document import Document, Entry, fold, plain
from .tables import Table, Tables

PROGRAM = "scenario-run"

_OF_PROGRAM = ("window", "tolerance", "RngRun", "RngSeed")
_INSTALLED = Path(__file__).parents[2] / "scenarios"  # See cmake/install.cmake.
_TCP_HEADER_BYTES = 52  # IPv4, TCP and its timestamps
_LONGEST_HOP_DELAY_S = 0.001


@dataclass(frozen=True)
class Flow:
    """One [[flow]]: some flows that are alike."""

    name: str
    values: Mapping[str, Any]  #: by key, with the defaults

    def members(self) -> list[str]:
        """The name of each flow in the program's tables."""
        count = self.values["count"]
        return [self.name] if count == 1 else [f"{self.name}.{n + 1}" for n in range(count)]

    def arguments(self) -> list[str]:
        """The program's options for these flows."""
        numbers = {**self.values, **dict(zip(("first_hop", "last_hop"), self.values["hops"]))}
        words = [f"{key}={number!r}" for key, value in numbers.items()
                 if key not in ("kind", "name", "path", "hops") and value is not None
                 for number in (sum(value, ()) if isinstance(value, list) else [value])]
        return [f"--flow={self.values['kind']} {' '.join(words)}",
                os.fsdecode(f"--name={self.name}".encode(errors="replace")),  # UTF-8 in any locale
                *([f"--path={self.values['path']}"] if "path" in self.values else [])]


class Scenario:
    """A link or a chain, a service and a list of flows. A mistake in them raises UserError."""

    def __init__(self, path: Path, changes: Iterable[tuple[str, str]] = ()) -> None:
        """`changes` are keys, such as link.rate or MaxSize, and values that outrank the file's."""
        document = Document(path)
        tables = Tables(document)
        for key, value in changes:
            tables.change(key, value)
        self.path, self.text = path, document.text
        self.top = tables.read_top()
        self.link = tables.named["link"].read(keys.LINK)
        self.tcp = tables.named["tcp"].read(keys.TCP)
        self.tcp["ecn"] |= self.tcp["variant"] == "dctcp"
        if self.top["warm_up"] >= self.top["duration"]:
            raise tables.top.at("warm_up").mistake("nothing would be measured; give a time that "
                                                   "is shorter than the duration")
        #: For a word of the program's refusal, the key that it is about.
        self._blamed: dict[str, Entry] = {}
        self.service = dict(self._read_service(tables.named["service"]))
        self.flows = self._read_flows(tables)
        if not any(map(is_service_word, self.service)):
            self.service["Classes"] = str(max(flow.values["class"] for flow in self.flows))

    def discs(self) -> list[str]:
        """Those to run where one will do, and the user has named none."""
        return list(dict.fromkeys(self.top["discs"])) or ["jobs"]

    def service_of(self, disc: str) -> dict[str, str]:
        """What to --set. A disc's brackets outrank the file, though not the command line."""
        typed = [name for name, entry in self._blamed.items() if entry.route is None]
        return {name: value for name, value in self.service.items()
                if name in typed or name not in in_brackets(disc)}

    def arguments(self, disc: str = "") -> list[str]:
        """The program's options for a disc, but for its name, the run number and the folder."""
        return [*self.traffic_arguments(), f"--link-rate={self.link['rate']}bps",
                *(f"--set={name}={value}" for name, value in self.service_of(disc).items())]

    def traffic_arguments(self) -> list[str]:
        """The same without the link's rate and the service."""
        duration, tcp = self.top["duration"], self.tcp
        # The access links make up the rest of each flow's round trip.
        hop_delay = min(_LONGEST_HOP_DELAY_S,
                        *(flow.values["rtt"] / 4 / self.link["hops"] for flow in self.flows))
        options = {
            "duration": _time(duration), "warm-up": _time(self.top["warm_up"]),
            "window": _time(_window(duration)), "hops": self.link["hops"],
            "hop-delay": _time(hop_delay),
            "ns3::TcpL4Protocol::SocketType": f"ns3::Tcp{keys.TCP_VARIANTS[tcp['variant']]}",
            "ns3::TcpSocketBase::UseEcn": "On" if tcp["ecn"] else "Off",
            "ns3::TcpSocketBase::MinRto": _time(tcp["min_rto"]),
            # Linux's 40 ms beside its 200; an acknowledgement must not wait as long as a timeout.
            "ns3::TcpSocket::DelAckTimeout": _time(min(0.04, tcp["min_rto"] / 5)),
            "ns3::TcpSocket::SegmentSize": tcp["packet_bytes"] - _TCP_HEADER_BYTES,
            "ns3::TcpSocket::SndBufSize": tcp["window_bytes"],
            "ns3::TcpSocket::RcvBufSize": tcp["window_bytes"]}
        return [*(f"--{name}={value}" for name, value in options.items()),
                *(word for flow in self.flows for word in flow.arguments())]

    def warnings(self, link_bps: int = 0) -> list[str]:
        """What would mislead in the results, on the scenario's link or on one of another rate."""
        bps = link_bps or self.link["rate"]
        greedy = [flow.values for flow in self.flows if flow.values["kind"] == "greedy-tcp"]
        most = sum(8 * self.tcp["window_bytes"] * flow["count"] / flow["rtt"] for flow in greedy)
        return [f"warning: their windows hold the greedy flows to {most / 1e6:.3g} Mbps, less than "
                f"a link of {bps / 1e6:g} Mbps; raise window_bytes under [tcp]"] * (0 < most < bps)

    def locate(self, refusal: str) -> str:
        """Puts before a refusal of the program the line and the key that it is about."""
        found = [(match.start(), word) for word in self._blamed
                 if (match := re.search(rf"(?<!\w){re.escape(word)}(?!\w)", refusal))]
        return f"{self._blamed[min(found)[1]].place()}: {refusal}" if found else refusal

    def _read_service(self, table: Table) -> Iterator[tuple[str, str]]:
        for written, entry in table.entries.values():
            if fold(written) in map(fold, keys.TOP):
                raise entry.mistake("move it to the top of the file, above the first table")
            name = _spell_attribute(written)
            parts = table.get(written, keys.Key(values.texts))
            self._blamed[name] = entry
            value = plain((";" if name == "ClassRules" else ",").join(parts))
            yield name, value.lower() if isinstance(entry.value, bool) else value

    def _read_flows(self, tables: Tables) -> list[Flow]:
        for table in tables.flows:  # A misspelt "kind" is not to be called a missing one.
            if "kind" not in table.entries:
                table.refuse_others({**keys.FLOW, **{name: key for kind in keys.KINDS.values()
                                                     for name, key in kind.items()}})
        flows: list[Flow] = []
        taken: set[str] = set()
        total = 0
        for name, table in zip(tables.flow_names(), tables.flows):
            flow = Flow(name, self._read_flow(table))
            if (total := total + flow.values["count"]) > keys.MAX_FLOWS:
                raise table.at("count").mistake(f"a scenario may have {keys.MAX_FLOWS:,} flows in "
                                                "all; give fewer")
            if taken & {name, *flow.members()}:
                raise table.at("name").mistake("another flow has this name; choose another")
            taken |= {name, *flow.members()}
            flows += [flow] if flow.values["count"] else []
        if not flows:
            raise tables.top.whole.mistake('there is no flow; add [[flow]], and below it kind = '
                                           '"greedy-tcp" and class = 1')
        return flows

    def _read_flow(self, table: Table) -> dict[str, Any]:
        flow = table.read({**keys.FLOW, **keys.KINDS[table.get("kind", keys.FLOW["kind"])]})
        flow["rtt"] = flow["rtt"] or self.link["rtt"]
        flow["hops"] = flow["hops"] or (1, self.link["hops"])
        if flow["hops"][1] > self.link["hops"]:
            raise table.at("hops").mistake(f"the last hop is {self.link['hops']}; give no higher "
                                           "one, or raise hops under [link]")
        room = min(flow["stop"] or math.inf, self.top["duration"]) - flow["start"]
        if room <= 0:
            raise table.at("start").mistake("the flow would never send; give a time before its "
                                            "stop, and within the duration")
        if flow["spread"] is None:
            flow["spread"] = min(flow["rtt"], room / 2)
        elif flow["spread"] >= room:
            raise table.at("spread").mistake(f"a flow might never send; give less than {room:g} s")
        self._blamed.setdefault(f"class={flow['class']}", table.at("class"))
        if "path" in flow:
            flow["path"] = (self.path.parent / flow["path"]).absolute()
            self._blamed.setdefault("MakeTraceVideo", table.at("path"))
            if not flow["path"].is_file():
                raise table.at("path").mistake(f"there is no file {flow['path']}; give the path "
                                               "from the scenario's folder")
        return flow


def with_options(path: Path, words: Iterable[str]) -> tuple[Scenario, list[str]]:
    """A scenario as some words --KEY=VALUE or --set=KEY=VALUE change it, and its program's options.

    A word that is for the program itself, such as --window=1s, is passed on.
    """
    changes, passed, disc = [], [], None
    for word in words:
        key, _, value = word.removeprefix("--").removeprefix("set=").partition("=")
        if key == "disc":
            disc = value
        elif key in _OF_PROGRAM or "::" in key:
            passed.append(word)
        else:
            changes.append((key, value))
    scenario = Scenario(path, changes)
    disc = scenario.discs()[0] if disc is None else disc
    return scenario, [*scenario.arguments(disc), f"--disc={disc}", *passed]


def shipped() -> dict[str, Path]:
    """The scenarios that come with the tool, by name."""
    folder = _INSTALLED if _INSTALLED.is_dir() else checkout.ROOT / "examples/scenarios"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def find(word: str) -> Optional[Path]:
    """The scenario that a word of the command line names, if it names one."""
    path = Path(word)
    if path.name.lower().endswith((".toml", ".toml.txt")):
        return path
    return None if path.is_file() else shipped().get(word)


def _time(seconds: float) -> str:
    return f"{round(seconds * 1e9)}ns"


def _window(duration: float) -> float:
    """A round length that gives up to a hundred windows."""
    decade = 10.0 ** math.floor(math.log10(duration / 100))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade * 100.001 >= duration)


def _spell_attribute(written: str) -> str:
    """A name that no disc of the module has is left as it is, since a plug-in may have it."""
    usual = {fold(name): name for name in (*LISTS, "Classes", "ClassRules", "MaxSize")}
    if fold(written) in usual:
        return usual[fold(written)]
    names = _disc_attributes()
    return written if written in names else next(
        (name for name in names if fold(name) == fold(written)), written)


@cache
def _disc_attributes() -> list[str]:
    with Children() as children:
        return children.run([str(programs.find(PROGRAM)), "--attributes"]).stdout.split()
