# SPDX-License-Identifier: GPL-2.0-only
"""Makes the studies' runs. What has run once, with the same program and arguments, is copied."""

import shutil
from dataclasses import replace
from pathlib import Path
from typing import Any, Iterator, Mapping, Optional, Sequence

from ..errors import UserError
from ..running import programs
from ..running.children import Children, Outcome
from ..sweeping.inputs import named_files, ns3_environment
from ..writing.output import Output, digest, write_text
from . import records
from .own import Launch
from .plan import PlannedRun, effect
from .study import Study

_Key = tuple[Optional[Launch], tuple[str, ...]]


def identify(study: Study) -> dict[str, Any]:
    """The code that the runs execute and what else they read, as the manifest gives it."""
    def entry(path: Optional[Path]) -> Optional[dict[str, str]]:
        return {"name": path.name, "sha256": digest(path)} if path else None

    launch, plugins = study.launch, study.request.plugins
    files = named_files(word for run in study.planned if launch
                        for word in launch.command(run.arguments))
    loaded = programs.libraries(launch.program) if launch else {}
    library = next((path for name, path in loaded.items() if "per-hop-qos" in name), None)
    program, source = (launch.program, launch.source) if launch else (None, None)
    return {"program": entry(program), "source": entry(source),
            "library": entry(library), "plugins": [entry(path) for path in plugins],
            "files": [entry(path) for path in files.values()], "environment": ns3_environment(),
            "ns-3": launch and programs.ns3_version(launch.program, loaded)}


class Runner:
    """Starts programs after the words of `loader`. With `reuse`, earlier results count as run."""

    def __init__(self, children: Children, loader: Sequence[str], output: Output,
                 reuse: bool) -> None:
        self._children = children
        self._loader = loader
        self._output = output
        self._reuse = reuse
        self._ended: dict[_Key, tuple[Path, str]] = {}  # the folder, and the error if any

    def run(self, wanted: Mapping[Study, Sequence[PlannedRun]], label: str) -> Iterator[Study]:
        """Yields each study as soon as the runs wanted of it have ended."""
        commands: dict[_Key, list[str]] = {}
        folders: dict[_Key, Path] = {}
        for study, runs in wanted.items():
            earlier = self._earlier(study)
            for run in runs:
                key, folder = _key(study, run), study.folder / run.folder
                if key in self._ended or key in commands:
                    continue
                if key in earlier and self._output.copy_earlier(earlier[key], folder):
                    self._ended[key] = folder, ""
                else:
                    folders[key] = folder
                    commands[key] = [*self._loader, *study.command(run, folder)]
        waiting = dict(wanted)
        yield from self._complete(waiting)
        for key, outcome in self._children.run_all(commands, label if commands else ""):
            self._ended[key] = folders[key], self._record(folders[key], outcome)
            yield from self._complete(waiting)

    def _earlier(self, study: Study) -> dict[_Key, str]:
        """The folders of the runs that the same code has finished in --out."""
        found = {}
        for place in (study.name, f"{study.name}/{records.FAILED}") if self._reuse else ():
            record = records.read(self._output.folder / place)
            if record and record["build"] == study.build:
                manifest = records.read_json(self._output.folder / place / "manifest.json") or {}
                found.update({(study.launch, effect(arguments)): f"{place}/{folder}"
                              for folder, arguments in manifest.get("finished_runs", {}).items()})
        return found

    def _record(self, folder: Path, outcome: Outcome) -> str:
        """Tidies a run's folder, and returns its error, if any."""
        if outcome.disk_full:
            raise UserError(f"no room for the results: {outcome.describe().splitlines()[-1]}")
        for part in folder.glob("*.part"):
            part.unlink()
        write_text(folder / "output.txt", outcome.stdout + outcome.stderr)
        if outcome.ok:
            return ""
        # Whoever repeats the command finds no stage, and must not overwrite a finished run.
        again = replace(outcome, command=[*outcome.command[:-1], "--out=failed-run"])
        return again.describe().replace(str(self._output.stage), str(self._output.stage.parent))

    def _complete(self, waiting: dict[Study, Sequence[PlannedRun]]) -> Iterator[Study]:
        for study, runs in list(waiting.items()):
            if all(_key(study, run) in self._ended for run in runs):
                del waiting[study]
                for run in runs:
                    source, study.errors[run] = self._ended[_key(study, run)]
                    if not (study.folder / run.folder).exists():
                        shutil.copytree(source, study.folder / run.folder)
                yield study


def _key(study: Study, run: PlannedRun) -> _Key:
    return study.launch, run.effect
