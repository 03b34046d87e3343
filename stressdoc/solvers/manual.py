"""A solver's description, as terminal help and as a docs page."""

import textwrap
from collections.abc import Iterable

from stressdoc.diagnostics import InputError, suggest
from stressdoc.solvers.definition import Solver
from stressdoc.solvers.inputs import Input
from stressdoc.solvers.registry import families, installed

_WIDTH = 96


def find(name: str) -> Solver:
    solvers = {solver.name: solver for solver in installed()}
    if name not in solvers:
        hint = suggest(name, solvers, "`stressdoc methods` lists them")
        raise InputError("unknown-function", f"there is no solver `{name}`", hint)
    return solvers[name]


def index_as_text() -> str:
    lines = []
    for family, solvers in families().items():
        lines.append(f"{family}:")
        if isinstance(solvers, str):
            lines.append(f"  would not load: {solvers}")
        else:
            lines += [f"  {solver.name:20} {solver.title}".replace("`", "") for solver in solvers]
    return "\n".join([*lines, "", "`stressdoc methods NAME` describes one."])


def as_text(solver: Solver) -> str:
    def block(title: str, entries: Iterable[tuple[str, str]]) -> list[str]:
        lines = [
            textwrap.fill(
                text, _WIDTH, initial_indent=f"  {name} ", subsequent_indent=" " * (len(name) + 3)
            )
            for name, text in entries
        ]
        return ["", f"{title}:", *lines] if lines else []

    lines = [
        f"{solver.name}: {solver.title}, method version {solver.version}",
        textwrap.fill(solver.summary, _WIDTH),
        *block(
            "Inputs", ((f"{i.name:16}", f"{i.description} ({_terms(i)})") for i in solver.inputs)
        ),
        *block("Results", ((f"{result.name:16}", result.description) for result in solver.results)),
        *block("Assumptions", (("-", sentence) for sentence in solver.assumptions)),
        *block("Limits", (("-", sentence) for sentence in solver.limits)),
        *block("Sources", (("-", source) for source in _sources(solver))),
    ]
    example = textwrap.indent(solver.example, "  ")
    return "\n".join(lines).replace("`", "") + f"\n\nExample:\n{example}"


def as_markdown(solver: Solver) -> str:
    def cell(text: str) -> str:
        return text.replace("|", "\\|")

    lines = [
        f"## `{solver.name}`",
        "",
        f"{solver.title}, method version {solver.version}. {solver.summary}",
        "",
        "| Input | Meaning | Kind |",
        "|---|---|---|",
        *(f"| `{i.name}` | {cell(i.description)} | {cell(_terms(i))} |" for i in solver.inputs),
        "",
        "| Result | Meaning |",
        "|---|---|",
        *(f"| `{result.name}` | {cell(result.description)} |" for result in solver.results),
        "",
        *(f"- Assumption: {sentence}" for sentence in solver.assumptions),
        *(f"- Limit: {sentence}" for sentence in solver.limits),
        *(f"- Source: {source}" for source in _sources(solver)),
    ]
    return "\n".join([*lines, "", "```calc", solver.example, "```", ""])


def _terms(spec: Input) -> str:
    default = {None: "", "none": "optional"}.get(spec.default, f"default {spec.default}")
    return "; ".join(filter(None, (spec.kind_in_words, default)))


def _sources(solver: Solver) -> list[str]:
    described = []
    for source in solver.sources:
        revision = source.revision and f"rev. {source.revision}"
        parts = (
            source.author,
            source.title,
            source.number,
            source.publisher,
            revision,
            source.date,
        )
        described.append(
            ". ".join(filter(None, (", ".join(filter(None, parts)), source.note))) + "."
        )
    return described or ["A classical result; no original paper was consulted."]
