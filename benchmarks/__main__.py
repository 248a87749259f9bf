"""Time sage_affeq and print the results as reST tables, ready for the manual.

Every timed call starts from plain lists of curves not seen before, ends with A and b in hand, and is checked against
the planted answer. The exit status is 1 if an answer is wrong or a target is missed.
"""

from __future__ import annotations

import argparse
import os
import platform
import sys
from collections.abc import Callable
from pathlib import Path

from sage.version import version

from .report import Table
from .suites import (
    arcs,
    classes,
    equations,
    fonts,
    growth,
    nested,
    paper,
    projective,
    size,
    startup,
    symmetry,
    variants,
)
from .timing import Settings, WrongAnswer

SUITES: dict[str, Callable[[Settings], Table]] = {
    "paper": paper.experiment,
    "examples": paper.examples,
    "table": size.table,
    "large": size.large,
    "factor": size.factor,
    "inequivalent": variants.inequivalent,
    "mobius": variants.mobius,
    "symbolic": variants.symbolic,
    "fields": variants.fields,
    "poles": variants.poles,
    "symmetric": symmetry.roses,
    "hypotrochoid": symmetry.hypotrochoid,
    "nested": nested.butterfly,
    "equations": equations.dense,
    "klein": projective.klein,
    "projective": projective.pairs,
    "glyphs": arcs.glyphs,
    "pieces": arcs.pieces,
    "rounded": fonts.pairs,
    "font": fonts.whole,
    "classes": classes.exact,
    "import": startup.import_time,
    "growth": growth.growth,
}


def parse_arguments() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="suites:\n" + "\n".join(f"  {name:14}{suite.__doc__}" for name, suite in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="the suites to run (default: all)")
    parser.add_argument("--seed", type=int, default=0, help="seed of the random curves (default: 0)")
    parser.add_argument("--repeats", type=int, default=5, help="pairs per small cell; the best counts (default: 5)")
    parser.add_argument("--plot", type=Path, metavar="PATH", help="run the growth suite too, and save its plot here")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.suites if name not in SUITES]:
        parser.error(f"unknown suite {unknown[0]!r}; choose from {', '.join(SUITES)}")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if arguments.plot and not (arguments.plot.parent.is_dir() and arguments.plot.suffix in (".png", ".svg", ".pdf")):
        parser.error("--plot needs a .png, .svg or .pdf file in a folder that exists")
    return arguments


def main() -> int:
    """Run the selected suites and return the exit status."""
    arguments = parse_arguments()
    settings = Settings(arguments.seed, arguments.repeats, arguments.plot)
    names = list(arguments.suites or SUITES)
    if settings.plot and "growth" not in names:
        names.append("growth")
    machine = f"{platform.machine()}, {os.cpu_count()} cores"
    print(f"Sage {version}; Python {platform.python_version()}; {machine}; seed {settings.seed}", flush=True)
    failed = []
    for name in names:
        print(f"\n**{name}**: {SUITES[name].__doc__}\n", flush=True)
        try:
            table = SUITES[name](settings)
        except WrongAnswer as error:
            print(f"WRONG ANSWER: {error}", flush=True)
            failed.append(name)
            continue
        print(table, flush=True)
        if table.missed:
            failed.append(name)
    if failed:
        print(f"\nWrong or off target: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
