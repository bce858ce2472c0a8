"""Runs the benchmarks that are named, or all, and prints a Markdown table for each."""

import argparse
import os
import platform
from importlib import import_module

NAMES = ("checks", "documents", "classes", "startup", "drawing", "web_load")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    names = parser.parse_args().names or NAMES
    if unknown := set(names) - set(NAMES):
        parser.error(f"there is no benchmark '{unknown.pop()}'")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()}, {machine}")
    for name in names:
        header, *rows = import_module(f"benchmarks.{name}").table()
        lines = [f"| {' | '.join(map(str, row))} |" for row in (header, *rows)]
        print(f"\n## {name}\n", lines[0], "|---" * len(header) + "|", *lines[1:], sep="\n", flush=True)


if __name__ == "__main__":
    main()
