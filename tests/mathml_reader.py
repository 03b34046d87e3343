"""Reads the web page's equations as a person does: by the marks that show, and nothing else.

It shares no code with the product. An `mrow` is invisible, so it groups nothing here.
"""

import math
import re

import numpy as np

UNITS = {"mm": 1.0, "m": 1e3, "in": 25.4, "N": 1.0, "kN": 1e3, "lbf": 4.4482216152605}
UNITS |= {"MPa": 1.0, "ksi": 4448.2216152605 / 25.4**2, "°": math.pi / 180, "%": 0.01}
_PYTHON = {"·": "*", "×": "*", "−": "-", "^": "**", "≤": "<=", "≥": ">=", "π": "pi"}
_PYTHON |= {"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "[": "array([", "]": "])"}
_PYTHON |= {"{": "(", "}": ")", ";": "else", "otherwise": "", "1/": "1/"}


def _tag(element):
    return element.tag.rpartition("}")[2]


def marks(element):
    """What an element shows, left to right. Stacking and raising become ⟦ and ⟧."""
    tag, parts = _tag(element), [marks(child) for child in element]
    match tag, parts:
        case "mphantom", _:
            return []
        case "mfrac", [top, bottom]:
            return ["⟦", "⟦", *top, "⟧", "/", "⟦", *bottom, "⟧", "⟧"]
        case "msup", [base, above]:
            assert base[-1] != "⟧", "a power of a fraction, root or power needs brackets"
            return [*base, "^", "⟦", *above, "⟧"]
        case "msub", [base, below]:
            return [*base[:-1], f"{base[-1]}_{''.join(below)}"]
        case "msqrt", [body]:
            return ["sqrt", "⟦", *body, "⟧"]
        case "mtr", _:
            row = [mark for part in parts for mark in part]
            return [*row, ";"] if _is_condition(row) else row
        case "mrow", [["{"], rows] if _tag(element[1]) == "mtable":
            return ["⟦", *rows, "⟧"]
        case _, []:
            return [element.text] if element.text else []
    return [mark for part in parts for mark in part]


def _is_condition(row):
    depth = 0
    for mark in row:
        depth += (mark in "⟦({") - (mark in "⟧)}")
        if mark == "if" and not depth:
            return True
    return False


def sides(page, name, section="n"):
    """The marks of each side of a step's equation, and of each "since" line under it."""
    step = page.find(f".//*[@id='value-{section}.{name}']")
    lines = [line[0] for line in step.iter("div") if line.get("class") == "line"]
    found = [[]]
    for mark in (mark for line in lines for mark in marks(line)):
        if mark in ("=", "⇒", "since"):
            found.append([mark] * (mark == "since"))
        else:
            found[-1].append(mark)
    return found


def shown(page, name):
    """A step's equation as one string, such as `y = ⟦⟦a⟧/⟦b⟧⟧ = …`."""
    return " = ".join("".join(side) for side in sides(page, name))


def _reducing(across, along):
    return lambda *given: across(given) if len(given) > 1 else along(getattr(*given, "all_cases"))


class Cases(float):
    """One case's value, which a reduction reads as all of them."""

    all_cases = ()


class _List(np.ndarray):
    all_cases = property(np.asarray)


_FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sqrt", "sin", "cos", "atan", "exp", "pi")},
    "floor": lambda number: math.floor(number + 1e-9),
    "ceil": lambda number: math.ceil(number - 1e-9),
    "abs": abs,
    "ln": math.log,
    "max": _reducing(max, max),
    "min": _reducing(min, min),
    "sum": _reducing(sum, sum),
    "array": lambda items: np.array(items, dtype=float).view(_List),
}


def evaluate(python, variables):
    return eval(python, {"__builtins__": {}, **_FUNCTIONS, **variables})


def value(side, variables):
    """The value of one side, in N, mm and rad, by Python's rules of precedence."""
    python = []
    for mark in side:
        after_operand = bool(python) and bool(re.search(r"[\w)]$", python[-1]))
        after_operand &= not python or python[-1] not in ("if", "else", "and", "or", "not")
        if mark == "|":
            python.append(")" if after_operand else "abs(")
        elif mark in UNITS:  # a unit is only one more factor: it gets no brackets for free
            python.append("*" * after_operand + repr(UNITS[mark]))
        elif word := _PYTHON.get(mark, mark).replace("⟦", "(").replace("⟧", ")"):
            python.append(word)
    return evaluate(" ".join(python), variables)
