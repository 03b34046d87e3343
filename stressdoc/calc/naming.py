"""Gives every printed call a line and a name of its own, and checks a section's names."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from stressdoc.calc import functions, tree
from stressdoc.calc.statements import ParsedSection
from stressdoc.calc.symbols import looks
from stressdoc.calc.tree import Call, Node, Statement
from stressdoc.calc.verdicts import VERDICTS
from stressdoc.diagnostics import Diagnostics, InputError


class Namer:
    """`x = lug(…).P_allow` becomes `x_lug = lug(…)` and `x = x_lug.P_allow`, to hide nothing."""

    def __init__(self, section: ParsedSection, is_method: Callable[[str], bool]) -> None:
        self._taken = set(section.names)
        self._own_functions = section.names - section.variables
        self._is_method = is_method
        self._counts: Counter[str] = Counter()
        self._looks: dict[object, Statement] = {}
        self.made_up: set[str] = set()

    def prints_itself(self, node: Node) -> bool:
        if not isinstance(node, Call) or node.function in functions.NAMES:
            return False
        name = node.function
        return name in VERDICTS or (name not in self._own_functions and self._is_method(name))

    def expand(self, statement: Statement, found: Diagnostics) -> list[Statement]:
        """The statement, named, after the statements drawn out of it. None if it is refused."""
        try:
            self._check_name(statement)
            return list(self._expand(statement))
        except InputError as error:
            found.add(error, statement.span)
            return []

    def _check_name(self, statement: Statement) -> None:
        name = statement.name
        if statement.parameters is not None and (name in functions.NAMES or name in VERDICTS):
            raise InputError("duplicate-name", f"`{name}` is a built-in function", "rename yours")
        first = self._looks.setdefault(looks(name), statement) if name else statement
        if first is statement:
            return
        line = first.span.line
        if first.name == name:
            hint = "a name has one value in its section: rename one of the two"
            raise InputError("duplicate-name", f"`{name}` is already defined on line {line}", hint)
        message = f"`{name}` would print the same as `{first.name}` on line {line}"
        raise InputError("duplicate-name", message, "rename one of the two")

    def _expand(self, statement: Statement) -> Iterator[Statement]:
        formula = tree.ungrouped(statement.tree)
        if not statement.name:
            assert isinstance(formula, Call)
            name = formula.function
            if name in functions.NAMES or name in self._own_functions or "." in name:
                raise InputError("syntax", "this value has no name", "write `name = …`")
            stem = "MS" if name in ("margin", "interaction") else name
            statement = replace(statement, name=self._fresh(stem, numbered=True))
            self.made_up.add(statement.name)
        nested = [call for call in statement.calls if self.prints_itself(call)]
        if nested and statement.parameters is not None:
            message = "a solver, table or margin prints its working, so no function can hold one"
            raise InputError("syntax", message, "call it on a line of its own", nested[0].span)
        if nested and nested != [formula]:
            drawn_out: list[Statement] = []
            formula = self._draw_out(formula, statement, drawn_out, is_top=True)
            yield from drawn_out
        yield statement if formula is statement.tree else replace(statement, tree=formula)

    def _draw_out(self, node: Node, owner: Statement, drawn: list[Statement], is_top: bool) -> Node:
        prints_itself = self.prints_itself(node)
        node = tree.map_children(node, lambda child: self._draw_out(child, owner, drawn, False))
        if isinstance(node, tree.Attribute) and isinstance(node.target, tree.Name):
            return tree.Name(node.span, (*node.target.parts, node.name))
        if is_top or not prints_itself:
            return node
        assert isinstance(node, Call)
        name = self._fresh(f"{owner.name}_{node.function}", numbered=False)
        # The note's citation is the source of a table or chart that is read on this line.
        drawn.append(Statement(name, node, node.span, note=owner.note))
        return tree.Name(node.span, (name,))

    def _fresh(self, stem: str, *, numbered: bool) -> str:
        while True:
            self._counts[stem] += 1
            count = self._counts[stem]
            name = f"{stem}_{count}" if numbered or count > 1 else stem
            if name not in self._taken:
                self._taken.add(name)
                return name
