"""Makes a large report, and the same equations for the tools that it is timed against."""

from pathlib import Path

INPUTS = {"P": 36000, "D": 15.9, "t": 9.5, "e": 19.0}
UNITS = {"P": "N", "D": "mm", "t": "mm", "e": "mm"}
# Each shape as the calc language and as Typst. K is a factor that differs in every equation.
SHAPES = [
    ("{K} * {P} / ({D} * {t})", "({K} dot {P}) / ({D} dot {t})"),
    ("{K} * {P} / (2 * {t} * ({e} - {D} / 2))", "({K} dot {P}) / (2 dot {t} dot ({e} - {D} / 2))"),
    ("{K} * {P} / ({t} * sqrt({D}^2 + {e}^2))", "({K} dot {P}) / ({t} dot sqrt({D}^2 + {e}^2))"),
    ("{K} * 4 * {P} / (pi * {D}^2)", "({K} dot 4 dot {P}) / (pi dot {D}^2)"),
]


def factor(structure, at):
    return f"{1 + (structure * 101 + at) % 997 / 1000:.3f}"


def formula(structure, at):
    return SHAPES[at % len(SHAPES)][0].format(K=factor(structure, at), **{n: n for n in INPUTS})


def section(structure, equations):
    inputs = [
        f"{name} = {value} {UNITS[name]}  # Input [@source]" for name, value in INPUTS.items()
    ]
    formulas = [f"f_{at} = {formula(structure, at)} -> MPa" for at in range(equations - 1)]
    margin = f'MS = margin(1000 MPa, f_0, factor=1.15, mode="Bearing", location="Hole {structure}")'
    lines = "\n".join([*inputs, *formulas, margin])
    return f"# Structure {structure}\n\n## Margins\n\nMade-up numbers.\n\n```calc\n{lines}\n```\n"


def write_report(folder, structures=40, equations=100):
    """Sections `s0`, `s1`, … each with the inputs P, D, t and e, formulas f_0, … and a margin."""
    folder = Path(folder)
    (folder / "sections").mkdir(parents=True, exist_ok=True)
    (folder / "report.toml").write_text(
        'number = "B-1"\ntitle = "Benchmark"\nrevision = "A"\n\n'
        '[references.source]\ntitle = "Made-up numbers"\n'
    )
    for structure in range(structures):
        path = folder / f"sections/{100 + structure}-s{structure}.md"
        path.write_text(section(structure, equations))
    return folder


def typst_source(structures=40, equations=100):
    """The same three-part equations, for Typst alone on flowing A4 pages."""
    numbers = {name: f'({value} "{UNITS[name]}")' for name, value in INPUTS.items()}
    lines = ['#set page(paper: "a4")', '#set math.equation(numbering: "(1)")']
    for structure in range(structures):
        for at in range(equations):
            shape, K = SHAPES[at % len(SHAPES)][1], factor(structure, at)
            symbols = shape.format(K=K, **{name: name for name in INPUTS})
            filled, result = shape.format(K=K, **numbers), f"{238 * float(K):.1f}"
            lines.append(f'$ f_{at} = {symbols} = {filled} = {result} "MPa" $')
    return "\n".join(lines)
