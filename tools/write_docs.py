"""Writes the docs pages that come from the code: `python -m tools.write_docs [PAGE…]`."""

import sys
from pathlib import Path

from stressdoc.calc import registry
from stressdoc.calc.numbers import format_number
from stressdoc.solvers import manual
from stressdoc.solvers.registry import families
from tests import validation

DOCS = Path(__file__).parent.parent / "docs"
NOTICE = "<!-- Written by `make docs`. Change the code, not this page. -->"
BUILT_IN = ("lugs", "joints", "fatigue", "members")


def solver_page(family):
    title = sys.modules[f"stressdoc.solvers.{family}"].__doc__.splitlines()[0].rstrip(".")
    solvers = families()[family]
    index = " · ".join(f"[{solver.name}](#{solver.name})" for solver in solvers)
    intro = (
        "Every example's numbers are illustrative. "
        "[Validation](../validation.md) compares each method with reference values."
    )
    return [f"# {title}", "", intro, "", index, "", *map(manual.as_markdown, solvers)]


def validation_page():
    lines = [
        "# Validation",
        "",
        "Each row is a test. **Book** is a figure printed in the source. **Check** is one computed",
        "independently from the same formulas, or by a second route. Where the reference is zero,",
        "the difference and its tolerance are absolute.",
        "",
        "Two sets of published figures cannot be checked, because the sizes behind them were not",
        "available: JAXA's 2078 N of preload after loosening, and Taki's prying forces of a tee,",
        "extruded angles and formed angles (1650, 2119 and 2330 N at 5000 N). At equal sizes",
        "`tension_clip` also finds that the tee pries least, but it puts formed angles second.",
    ]
    for module in validation.modules():
        lines += ["", f"## {module.__doc__.splitlines()[0].rstrip('.')}"]
        for case in module.CASES:
            lines += ["", f"### {case.title}", ""]
            lines += ["| Value | Kind | Reference | Computed | Difference | Tolerance | Reason |"]
            lines += ["|---|---|--:|--:|--:|--:|---|"]
            lines += map(validation_row, case.expected, case.computed)
    return [*lines, ""]


def validation_row(row, computed):
    unit = row.formula.partition("->")[2].strip()
    if row.value:
        share = 0 if computed == row.value else computed / row.value - 1
        difference, tolerance = f"{round(share * 100, 2) + 0:+.2f} %", f"{row.tolerance * 100:g} %"
    else:
        computed = round(computed, 9) + 0
        difference, tolerance = f"{computed:+.2g}", f"{row.tolerance:g}"
    label = f"{row.label}, `{unit}`" if unit else row.label
    cells = (label, row.kind, f"{row.value:.7g}", format_number(computed, 5), difference, tolerance)
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in (*cells, row.reason)) + " |"


def units_page():
    lines = [
        "# Units",
        "",
        "These are all the units, and their spelling is exact: there are no prefixes. A unit added",
        "in a later release never takes a name from a report's variable.",
        "[The language](language.md#units) says how to write them.",
        "",
        "| Kind | Unit | Also written | Definition |",
        "|---|---|---|---|",
    ]
    for kind, units in registry.DEFINITIONS.items():
        for name, definition in units.items():
            others = ", ".join(f"`{a}`" for a, own in registry.ALIASES.items() if own == name)
            meaning = "base unit" if "[" in definition else f"`{definition.replace('_cycle', '1')}`"
            if name in registry.ABSOLUTE_ZEROS:
                meaning = (
                    f"absolute; 0 is {registry.ABSOLUTE_ZEROS[name]} degrees above absolute zero"
                )
            lines.append(f"| {kind} | `{name}` | {others} | {meaning} |")
    return [*lines, ""]


PAGES = {
    "units.md": units_page,
    "validation.md": validation_page,
    **{f"solvers/{name}.md": lambda name=name: solver_page(name) for name in BUILT_IN},
}


def page(name):
    families()
    return "\n".join([NOTICE, *PAGES[name]()])


if __name__ == "__main__":
    for name in sys.argv[1:] or PAGES:
        (DOCS / name).parent.mkdir(exist_ok=True)
        (DOCS / name).write_text(page(name), encoding="utf-8")
