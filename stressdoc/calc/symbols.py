"""How a name is written on the page: `sigma_max` is σ with the subscript "max"."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_GREEK = {
    spelling: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('lambda', 'lamda')}")
    for name in _GREEK_NAMES.split()
    for spelling, case in ((name, "SMALL"), (name.capitalize(), "CAPITAL"))
}
# Greek, then Cyrillic, letters that have the shape of a Latin one.
_LATIN_TWINS = str.maketrans(
    "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеорсху", "ABEZHIKMNOPTYXoABEKMHOPCTXaeopcxy"
)


class Written(NamedTuple):
    prefix: str
    """Δ, in `Delta_K`."""
    base: str
    primes: int
    subscript: str

    @property
    def is_italic(self) -> bool:
        """One Latin or small Greek letter slants. Words and other scripts stand upright."""
        return bool(re.fullmatch("[A-Za-zα-ω]", self.base))


def looks(name: str) -> tuple[object, ...]:
    """The same for two names that a reader could not tell apart."""
    form = written(name)
    base, subscript = form.base.translate(_LATIN_TWINS), form.subscript.translate(_LATIN_TWINS)
    return form.prefix, base, form.primes, subscript


@lru_cache(maxsize=65536)
def written(name: str) -> Written:
    parts = name.replace("'", "_'_").strip("_").split("_")
    primes = parts.count("'")
    parts = [_GREEK.get(part, part) for part in parts if part not in ("'", "")] or [name]
    if parts[0][0].isdigit():  # _1 must not print as the number
        parts[0] = f"_{parts[0]}"
    # σ1 and sigma1 are σ₁, and ΔK is Delta_K. Latin names keep their digits: P1 stays P1.
    if numbered := re.fullmatch(r"([^\W\d]+)(\d+)", parts[0]):
        letter = _GREEK.get(numbered[1], numbered[1])
        if letter in _GREEK.values():
            parts[:1] = [letter, numbered[2]]
    if len(parts[0]) == 2 and parts[0][0] == "Δ":
        parts[:1] = parts[0]
    is_change = parts[0] == "Δ" and len(parts) > 1 and len(parts[1]) == 1 and parts[1].isalpha()
    prefix = parts.pop(0) if is_change else ""
    return Written(prefix, parts[0], primes, ",".join(parts[1:]))
