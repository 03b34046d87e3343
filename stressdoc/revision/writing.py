"""Writes a syntax tree back as one line of the calc language, with standard spacing."""

from collections.abc import Callable

from stressdoc.calc import tree
from stressdoc.calc.tree import Node, Statement
from stressdoc.calc.units import Unit

Naming = Callable[[str], str]
"""Gives the text for a name as it was typed, such as `lug.P`."""


def statement_text(statement: Statement, naming: Naming = str) -> str:
    """Everything after a statement's name, but for its note."""
    own = statement.parameters or ()
    text = formula_text(statement.tree, lambda name: name if name in own else naming(name))
    if statement.parameters is not None:
        text = f"({', '.join(own)}) = {text}"
    shown = [str(statement.unit or ""), f"digits={statement.digits}" * bool(statement.digits)]
    return f"{text} -> {', '.join(filter(None, shown))}" if any(shown) else text


def formula_text(formula: Node, naming: Naming = str) -> str:
    def write(node: Node) -> str:
        match node:
            case tree.Name():
                return naming(".".join(node.parts))
            case tree.Number():
                return with_unit(node.text, node.unit)
            case tree.Chain():
                rest = zip(node.operators, node.operands[1:], strict=True)
                return write(node.operands[0]) + "".join(
                    [f" {operator.replace('·', '*')} {write(term)}" for operator, term in rest]
                )
            case tree.Group():
                return f"({write(node.inner)})"
            case tree.Call():
                pairs = zip(node.keywords, node.arguments, strict=True)
                given = [f"{key}{'=' * bool(key)}{write(value)}" for key, value in pairs]
                return f"{naming(node.function)}({', '.join(given)})"
            case tree.Power():
                return f"{write(node.base)}^{write(node.exponent)}"
            case tree.String():
                return f"'{node.text}'" if '"' in node.text else f'"{node.text}"'
            case tree.Constant():
                return node.name
            case tree.ListOf():
                return with_unit(f"[{', '.join([write(i) for i in node.items])}]", node.unit)
            case tree.Unary():
                return f"{node.operator}{' ' * (node.operator == 'not')}{write(node.operand)}"
            case tree.Conditional():
                return f"{write(node.then)} if {write(node.test)} else {write(node.otherwise)}"
            case tree.Index():
                return f"{write(node.target)}[{write(node.label)}]"
            case tree.Attribute():
                return f"{write(node.target)}.{node.name}"
        raise TypeError(node)

    return write(formula)


def with_unit(text: str, unit: Unit | None) -> str:
    sign = str(unit or "")
    return f"{text} {sign.removeprefix('1')}" if sign else text
