"""Puts the tables of one section into the page of benchmarks, and says how they were measured.

Usage: page.py PAGE SECTION TABLES COMMIT SECONDS.
"""

import math
import os
import platform
import re
import subprocess
import sys
from pathlib import Path


def processor() -> str:
    linux = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", linux.read_text()) if linux.exists() else None
    return name[1] if name else platform.machine()


def machine() -> str:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    java = subprocess.run(["java", "--version"], capture_output=True, text=True, check=True)
    version = java.stdout.split()[1]
    return f"{os.cpu_count()} cores ({processor()}) with {memory:.0f} GB and Java {version}"


def with_section(page: str, section: str, text: str) -> str:
    """The page, with the text between the section's two marks."""
    begin, end = f"<!-- begin {section} -->\n", f"<!-- end {section} -->\n"
    before, rest = page.split(begin)
    _, after = rest.split(end)
    return f"{before}{begin}\n{text.strip()}\n\n{end}{after}"


def main(page: Path, section: str, tables: Path, commit: str, seconds: int) -> None:
    stamp = (
        f"*`src/bench/run {section}` at commit `{commit}`, "
        f"in {math.ceil(seconds / 60)} min on {machine()}.*"
    )
    text = f"{tables.read_text().strip()}\n\n{stamp}"
    page.write_text(with_section(page.read_text(), section, text))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3]), sys.argv[4], int(sys.argv[5]))
