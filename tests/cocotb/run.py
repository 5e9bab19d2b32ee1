"""Runs one cocotb module on a generated core in Icarus, and writes each test's result as JSON.

Usage: run.py GENERATED_DIR TOP MODULE WORK_DIR
"""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

from cocotb_tools.runner import get_runner


def simulate(core: Path, top: str, module: str, work: Path) -> Path:
    runner = get_runner("icarus")
    runner.build(
        sources=sorted([*core.glob("rtl/*.v"), *core.glob("sim/*.v")]),
        hdl_toplevel=top,
        build_dir=work,
        timescale=("1ns", "1ps"),
    )
    return runner.test(test_module=module, hdl_toplevel=top, build_dir=work, seed=1)


def passes(results: Path) -> dict[str, bool]:
    """The simulator exits with 0 whatever happened, so only results.xml tells."""
    return {
        case.attrib["name"]: all(case.find(tag) is None for tag in ("failure", "error", "skipped"))
        for case in ElementTree.parse(results).iter("testcase")
    }


if __name__ == "__main__":
    core, top, module, work = sys.argv[1:]
    results = simulate(Path(core), top, module, Path(work))
    Path(work, "passes.json").write_text(json.dumps(passes(results)))
