"""The elastic constants, which many solvers take in the same way."""

from stressdoc.solvers import Input, Working

MODULUS = Input("E", "MPa", "Young's modulus")
POISSON = Input("nu", "", "Poisson's ratio", rule="nonnegative")
OPTIONAL_MODULUS = Input("E", "MPa", "Young's modulus", "none")
OPTIONAL_POISSON = Input("nu", "", "Poisson's ratio", "none", "nonnegative")


def limit_poisson(w: Working, name: str = "nu") -> None:
    if w.given(name):
        message = "Poisson's ratio cannot exceed 0.5"
        w.limit(f"{name} <= 0.5", message, "metals have about 0.3", about=name)


def limit_strength(w: Working, name: str) -> None:
    """A slip between MPa and GPa would lift the cap that a strength puts on buckling."""
    if w.given(name):
        message, hint = f"`{name}` must be below a tenth of `E`", "check the units of both"
        w.limit(f"{name} < E / 10", message, hint, about=name)


def given_together(w: Working, first: str, second: str) -> bool:
    """Whether both optional inputs are given. One without the other is refused."""
    if w.given(first) != w.given(second):
        has, lacks = (first, second) if w.given(first) else (second, first)
        w.refuse(f"`{has}` is of no use without `{lacks}`", "give both, or neither", about=has)
    return w.given(first)
