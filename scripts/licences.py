#!/usr/bin/env python3
"""Prints the licences of the crates that the program for a target is built from.

Usage: licences.py TARGET
"""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

Package = dict[str, Any]

NAMES = ("licen", "copying", "copyright", "notice", "unlicense")
HEAD = """\
mixtape is built from the crates below, and from Rust's standard library (MIT OR Apache-2.0).
The source of each crate, unchanged, is at https://crates.io/crates/NAME/VERSION.
A crate that comes without a licence text is under the usual text of its licence, as given here
for other crates."""
STATIC_LIBC = """\
It also holds parts of the GNU C Library (LGPL-2.1-or-later; https://www.gnu.org/software/libc/).
To link it with another version of that library, build mixtape from its source."""


MINGW_RUNTIME = """\
It also holds parts of the MinGW-w64 runtime, whose notices are at the end, and of GCC's runtime
library (GPL-3.0 with the GCC Runtime Library Exception)."""
# Debian's package of the runtime has the notices of all its parts in this file.
MINGW_NOTICES = Path("/usr/share/doc/mingw-w64-common/copyright")


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def packages(target: str) -> list[Package]:
    tree = cargo("tree", "--edges=normal", "--prefix=none", "--format={p}", f"--target={target}")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    known = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={target}"))["packages"]
    return [package for package in known if (package["name"], f"v{package['version']}") in used]


def texts(package: Package) -> list[str]:
    entries = sorted(Path(package["manifest_path"]).parent.iterdir())
    named = [entry for entry in entries if entry.name.lower().startswith(NAMES)]
    files = [file for entry in named for file in (sorted(entry.iterdir()) if entry.is_dir() else [entry])]
    return [file.read_text(encoding="utf-8", errors="replace").strip() for file in files]


def main(target: str) -> None:
    has_mingw = target.endswith("windows-gnu")
    runtime = [STATIC_LIBC] if "linux" in target else [MINGW_RUNTIME] if has_mingw else []
    print(HEAD, *runtime, "", sep="\n")
    users: dict[str, list[str]] = defaultdict(list)
    for package in packages(target):
        print(f"{package['name']} {package['version']}: {package['license']}")
        for text in texts(package):
            users[text].append(package["name"])
    if not any(text.startswith("Mozilla Public License") for text in users):
        sys.exit("no crate has the text of the MPL, which Symphonia needs")
    for text, names in users.items():
        print("", "=" * 80, ", ".join(names), "", text, sep="\n")
    if has_mingw:
        print("", "=" * 80, "The MinGW-w64 runtime", "", MINGW_NOTICES.read_text(encoding="utf-8"), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])
