"""Keeps the items of a list, such as bolts or the rows of a spectrum, apart from load cases."""

from stressdoc.calc.values import Entries, Grid
from stressdoc.solvers.working import Working


def refuse_items_as_cases(w: Working, names: tuple[str, ...], hint: str) -> None:
    """Refuse a list that runs over the load cases: every item would act in every case."""
    cases = w.cases.labels if w.cases else None
    if cases is None:
        return
    # Bolts 1 to 4 may well meet subcases 1 to 4, unless both come from one table.
    is_named = not all(name.isdecimal() for name in cases.names)
    for name in filter(w.given, names):
        value = w.value(name)
        items = value.labels if isinstance(value, Entries | Grid) else None
        if items is cases or (items and is_named and set(items.names) == set(cases.names)):
            listed = ", ".join(cases.names[:3]) + ", …" * (len(cases) > 3)
            message = f"{listed} are both the items of `{name}` and another input's load cases"
            w.refuse(message, hint, about=name)
