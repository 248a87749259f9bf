"""Run the tests of this checkout, on this Python's Sage or else on the sage command of the PATH:

    .venv/bin/python doctests/run.py [STAGE ...]
    python3 doctests/run.py [STAGE ...]

A stage fails when a test fails, and also when it finds no tests or Sage passes over an example.
"""

from __future__ import annotations

import argparse
import ast
import importlib.util
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = "sage_affeq"
DOCTEST_FOLDERS = (PACKAGE, "doctests", "docs")
DOCTEST_SUFFIXES = (".py", ".rst", ".sage")
KERNEL = "sagemath"

# A prompt followed by code. "# not tested" on the line itself is the one accepted way to leave an example out.
EXAMPLE = re.compile(r"^[ \t]*sage:[ \t]*(?!.*# not tested)[^#\s]", re.MULTILINE)
# What "sage -t" prints for a file that passed: its command line, any warnings, and the number of examples.
FILE_REPORT = re.compile(
    r"^.*(?:sage -t|sage-runtests|sage\.doctest) .* (\S+)\n(?:.*\n)*?    \[(\d+) tests?, ", re.MULTILINE
)


class StageFailed(Exception):
    """A stage did not pass; the message says why."""


def sage_command() -> str:
    """Return the ``sage`` beside this Python, or else the one on the PATH."""
    sage = shutil.which("sage", path=str(Path(sys.executable).parent)) or shutil.which("sage")
    if sage is None:
        raise StageFailed("there is no sage command beside this Python or on the PATH")
    return sage


def has_doctest_module() -> bool:
    """Return whether ``python -m sage.doctest`` works, without importing Sage."""
    spec = importlib.util.find_spec("sage")
    return any(Path(folder, "doctest", "__main__.py").exists() for folder in spec.submodule_search_locations)


def sage_python() -> str:
    """Return the Python of the ``sage`` command."""
    return run([sage_command(), "-c", "import sys; print(sys.executable)"], echo=False).splitlines()[-1]


def require(module: str) -> None:
    """Fail, with the way out, unless this Python has ``module``."""
    if importlib.util.find_spec(module) is None:
        raise StageFailed(f'{sys.executable} has no {module}; install the extra ".[test]", or select other stages')


def run(command: list[str], *, echo: bool = True, **variables: str) -> str:
    """Run ``command`` with the checkout on Python's path and return its output, or fail if it does."""
    environment = {**os.environ, "PYTHONUNBUFFERED": "1", **variables}
    # Sage's scripts call plain "python3" and "sage", which must be those of the same installation.
    for name, first in (("PYTHONPATH", ROOT), ("PATH", Path(command[0]).parent)):
        environment[name] = os.pathsep.join(filter(None, [str(first), environment.get(name)]))
    with subprocess.Popen(
        command,
        cwd=ROOT,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        lines = []
        for line in process.stdout or ():
            lines.append(line)
            if echo:
                print(line, end="", flush=True)
    if process.returncode:
        if not echo:
            print("".join(lines), end="", flush=True)
        raise StageFailed(f"exit status {process.returncode}; see the output above")
    return "".join(lines)


def count_examples(path: Path) -> int:
    """Count the examples that a reader sees in a file."""
    return len(EXAMPLE.findall(path.read_text(encoding="utf-8")))


def run_examples(expected: dict[str, int], jobs: int) -> str:
    """Run ``sage -t`` once over the files named in ``expected``, and hold each to its number of examples."""
    # SageMath 10.9 has no "sage -t", and Sage 9.5 cannot run the module.
    start = [sys.executable, "-m", "sage.doctest"] if has_doctest_module() else [sage_command(), "-t"]
    command = [*start, "--long", "--force-lib", "--nthreads", str(jobs), *expected]
    # Sage 9.5 goes on to give the same files to pytest, if there is one. This option makes that do nothing.
    output = run(command, PYTEST_ADDOPTS="--version")
    ran = {(ROOT / name).resolve(): int(count) for name, count in FILE_REPORT.findall(output)}
    counts = {name: ran.get((ROOT / name).resolve(), 0) for name in expected}
    short = [f"{name} ({counts[name]} of {expected[name]} ran)" for name in expected if counts[name] < expected[name]]
    if short:
        raise StageFailed(
            f"Sage skipped examples in {', '.join(short)}; "
            "look for a block without '::' or a '# needs' or '# optional' tag"
        )
    return f"{sum(counts.values())} examples"


def doctests(jobs: int) -> str:
    """sage -t --long over the package, doctests/ and docs/"""
    expected = {}
    for folder in DOCTEST_FOLDERS:
        for path in sorted((ROOT / folder).rglob("*")):
            name = path.relative_to(ROOT)
            if path.suffix not in (*DOCTEST_SUFFIXES, ".md") or "_build" in name.parts:
                continue
            if count := count_examples(path):
                expected[str(name)] = count
        if not any(Path(name).parts[0] == folder for name in expected):
            raise StageFailed(f"no doctests in {folder}/")
    return f"{run_examples(expected, jobs)} in {len(expected)} files"


def markdown_as_rst(markdown: str) -> str:
    """Turn the fenced blocks into one linked reST session, with every line at its old number."""
    lines, fenced = [], False
    for line in markdown.splitlines():
        if line.lstrip().startswith("```"):
            fenced = not fenced
            lines.append("::" if fenced else "")
        else:
            lines.append(f"    {line}" if fenced else "")
    if lines and not lines[0]:
        lines[0] = ".. linkall"
    return "\n".join([*lines, ""])


def readme(jobs: int) -> str:
    """the examples in README.md, which sage -t does not read by itself"""
    source = ROOT / "README.md"
    count = count_examples(source)
    if not count:
        raise StageFailed("no examples in README.md")
    with tempfile.TemporaryDirectory() as folder:
        session = Path(folder, "README.rst")
        session.write_text(markdown_as_rst(source.read_text(encoding="utf-8")), encoding="utf-8")
        return run_examples({str(session): count}, jobs)


def definitions(node: ast.AST) -> Iterator[ast.FunctionDef]:
    """Yield the functions and methods of a module or a class."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef):
            yield child
        elif isinstance(child, ast.ClassDef):
            yield from definitions(child)


def coverage(jobs: int) -> str:
    """every function of the package has a doctest"""
    functions = [
        (f"{path.relative_to(ROOT)}:{function.lineno} {function.name}", ast.get_docstring(function) or "")
        for path in sorted((ROOT / PACKAGE).rglob("*.py"))
        for function in definitions(ast.parse(path.read_text(encoding="utf-8")))
    ]
    bare = [name for name, text in functions if not EXAMPLE.search(text)]
    if bare or not functions:
        raise StageFailed(f"no doctest in {', '.join(bare) or PACKAGE}")
    return f"{len(functions)} of {len(functions)} functions"


def count_cells(path: Path) -> int:
    """Count the code cells of a notebook, failing unless it has some and they will all run on Sage's kernel."""
    notebook = json.loads(path.read_text(encoding="utf-8"))
    if notebook["metadata"].get("kernelspec", {}).get("name") != KERNEL:
        raise StageFailed(f"{path.name} does not name the {KERNEL} kernel")
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code" and "".join(cell["source"]).strip()]
    if not cells:
        raise StageFailed(f"no code in {path.name}")
    if any("skip-execution" in cell["metadata"].get("tags", ()) for cell in cells):
        raise StageFailed(f"{path.name} has a cell tagged skip-execution")
    return len(cells)


def notebooks(jobs: int) -> str:
    """execute notebooks/*.ipynb on the sagemath kernel, leaving the files as they are"""
    require("nbclient")
    paths = sorted((ROOT / "notebooks").glob("*.ipynb"))
    if not paths:
        raise StageFailed("no notebooks in notebooks/")
    cells = sum(map(count_cells, paths))
    with tempfile.TemporaryDirectory() as folder:
        # A kernel spec for this run alone, ahead of any that the user has, so that the kernel is this Python's Sage.
        spec = Path(folder, "kernels", KERNEL, "kernel.json")
        spec.parent.mkdir(parents=True)
        argv = [sys.executable, "-m", "sage.repl.ipython_kernel", "-f", "{connection_file}"]
        spec.write_text(json.dumps({"argv": argv, "display_name": "SageMath", "language": "sage"}))

        def execute(path: Path) -> None:
            client = [sys.executable, "-c", "from nbclient.cli import main; main()", "--timeout=600"]
            try:
                run([*client, str(path)], echo=False, JUPYTER_PATH=folder)
            except StageFailed as error:
                raise StageFailed(f"{path.name}: {error}") from None
            print(f"executed {path.relative_to(ROOT)}", flush=True)

        with ThreadPoolExecutor(jobs) as pool:
            list(pool.map(execute, paths))
    return f"{cells} cells in {len(paths)} notebooks"


def pytest(jobs: int) -> str:
    """the property tests in doctests/test_*.py"""
    require("pytest")
    parallel = ["-n", str(jobs)] if jobs > 1 and importlib.util.find_spec("xdist") else []
    output = run([sys.executable, "-m", "pytest", "-q", "--color=no", *parallel, "doctests"])
    passed = re.findall(r"\b(\d+) passed\b", output)
    if not passed:
        raise StageFailed("every test was skipped")
    return f"{passed[-1]} tests"


STAGES: dict[str, Callable[[int], str]] = {
    stage.__name__: stage for stage in (doctests, readme, coverage, notebooks, pytest)
}


def parse_arguments() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="stages:\n" + "\n".join(f"  {name:11}{stage.__doc__}" for name, stage in STAGES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("stages", nargs="*", metavar="STAGE", help="the stages to run (default: all)")
    parser.add_argument("-j", "--jobs", type=int, default=min(os.cpu_count() or 1, 8), help="processes to use")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.stages if name not in STAGES]:
        parser.error(f"unknown stage {unknown[0]!r}; choose from {', '.join(STAGES)}")
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    if importlib.util.find_spec("sage") is None:
        try:
            python = sage_python()
        except StageFailed as error:
            parser.error(f'{error}; activate the environment of your Sage, or install the extra ".[passagemath]"')
        os.execv(python, [python, *sys.argv])
    return arguments


def main() -> int:
    """Run the selected stages, all of them even if one fails, and return the exit status."""
    arguments = parse_arguments()
    verdicts, status = [], 0
    for name in arguments.stages or STAGES:
        print(f"\n== {name}", flush=True)
        start = time.perf_counter()
        try:
            verdict = f"ok      {STAGES[name](arguments.jobs)}"
        except StageFailed as error:
            verdict, status = f"FAILED  {error}", 1
        verdicts.append(f"{name:10} {time.perf_counter() - start:4.0f} s  {verdict}")
    print("\n== summary", *verdicts, sep="\n")
    return status


if __name__ == "__main__":
    sys.exit(main())
