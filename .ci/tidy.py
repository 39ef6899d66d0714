# SPDX-License-Identifier: GPL-2.0-only
"""Runs clang-tidy on the given files, with the flags of build/.

Nearly all of clang-tidy's time goes to the headers of ns-3 and the standard library, so many files
are checked as one translation unit. Those whose private names clash there get another round.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

ROOT = Path(__file__).resolve().parents[1]
FILES_PER_UNIT = 20
DIAGNOSTIC = re.compile(r"^(?=\S.*?:\d+:\d+: (?:warning|error): )", re.MULTILINE)


def compiler_flags() -> list[str]:
    """Every definition and include folder that the build uses."""
    entries = json.loads((ROOT / "build/compile_commands.json").read_text())
    words = (word for entry in entries for word in shlex.split(entry["command"]))
    wanted = (word for word in words if word.startswith(("-D", "-I", "-std=")))
    return [*dict.fromkeys(wanted), "-UNDEBUG", "-ferror-limit=0"]


def run_as_unit(files: Sequence[Path], flags: Sequence[str]) -> list[str]:
    """clang-tidy's diagnostics, each with its notes."""
    with tempfile.NamedTemporaryFile("w", suffix=".cc") as unit:
        for number, file in enumerate(files):
            unit.write(f'#define main main{number}\n#include "{file}"\n#undef main\n')
        unit.flush()
        result = subprocess.run(
            ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
             f"--header-filter=^{re.escape(str(ROOT))}/", unit.name, "--", *flags],
            capture_output=True, text=True, check=False)
    diagnostics = [text for text in DIAGNOSTIC.split(result.stdout) if text.strip()]
    if result.returncode != 0 and not diagnostics:
        sys.exit(f"clang-tidy failed:\n{result.stderr}")
    return diagnostics


def check(files: Sequence[Path], flags: Sequence[str]) -> list[str]:
    """The findings in these files."""
    diagnostics = run_as_unit(files, flags)
    errors = [text for text in diagnostics if "[clang-diagnostic-error]" in text]
    if not errors or len(files) == 1:
        return diagnostics
    clashing = [file for file in files if any(text.startswith(f"{file}:") for text in errors)]
    if len(clashing) in (0, len(files)):
        middle = len(files) // 2
        return check(files[:middle], flags) + check(files[middle:], flags)
    sound = [text for text in diagnostics if text not in errors
             and not any(text.startswith(f"{file}:") for file in clashing)]
    return sound + check(clashing, flags)


def main(names: Sequence[str]) -> int:
    """Prints the findings, and returns 1 if there are any."""
    files = sorted(Path(name).resolve() for name in names)
    units = [files[start:start + FILES_PER_UNIT] for start in range(0, len(files), FILES_PER_UNIT)]
    flags = compiler_flags()
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        findings = {text for found in threads.map(lambda unit: check(unit, flags), units)
                    for text in found}
    print(*sorted(findings), sep="", end="")
    print(f"clang-tidy: {len(findings)} findings in {len(files)} files")
    return int(bool(findings))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
