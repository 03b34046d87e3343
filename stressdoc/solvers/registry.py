"""Finds solvers through the entry point `stressdoc.solvers`. The built-in ones use it too."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib.metadata import entry_points

from stressdoc.calc.steps import Method, MethodCall, Outcome
from stressdoc.diagnostics import InputError
from stressdoc.solvers.definition import Solver

GROUP = "stressdoc.solvers"


@cache
def families() -> dict[str, tuple[Solver, ...] | str]:
    """Each entry point's solvers, or the reason that it would not load."""
    found: dict[str, tuple[Solver, ...] | str] = {}
    for entry in sorted(entry_points(group=GROUP), key=lambda entry: (entry.name, entry.value)):
        key = entry.value if entry.name in found else entry.name
        try:
            loaded = entry.load()
            solvers = (loaded,) if isinstance(loaded, Solver) else tuple(loaded)
        except Exception as error:  # one company's broken package must not stop other reports
            found[key] = f"{type(error).__name__}: {error}"
            continue
        valid = all(isinstance(item, Solver) for item in solvers)
        found[key] = solvers if valid else "it is not a solver or a list of solvers"
    return found


def installed() -> Iterator[Solver]:
    for family in families().values():
        if not isinstance(family, str):
            yield from family


class Methods(Mapping[str, Method]):
    """The language's own methods, then the solvers, which load when one is first called."""

    def __init__(self, own: Mapping[str, Method]) -> None:
        self._own = own

    def __getitem__(self, name: str) -> Method:
        if name in self._own:
            return self._own[name]
        matches = {id(solver): solver for solver in installed() if solver.name == name}
        if len(matches) == 1:
            return next(iter(matches.values()))
        broken = [f"`{key}` ({why})" for key, why in families().items() if isinstance(why, str)]
        if matches:
            modules = " and ".join(solver.function.__module__ for solver in matches.values())
            return _refusal(f"two solvers are called `{name}`: in {modules}", "uninstall one")
        if broken and "." not in name:
            message = (
                f"unknown function `{name}`; these solvers would not load: {', '.join(broken)}"
            )
            return _refusal(message, "repair or uninstall the package")
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return iter({*self._own, *(solver.name for solver in installed())})

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _refusal(message: str, hint: str) -> Method:
    def refuse(call: MethodCall) -> Outcome:
        raise InputError("unknown-function", message, hint)

    return refuse
