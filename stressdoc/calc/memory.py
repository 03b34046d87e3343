"""What one compile leaves for the next, so that only what an edit touched is worked again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stressdoc.calc.statements import ParsedSection, parse_section
from stressdoc.calc.steps import Step
from stressdoc.calc.tree import Node, Statement
from stressdoc.diagnostics import Diagnostics
from stressdoc.source.blocks import CalcBlock
from stressdoc.source.settings import Settings


class Link(NamedTuple):
    """A name in a formula, the statement that it means, and what it picks from that."""

    node: Node
    target: str
    path: tuple[str, ...]


class Evaluated(NamedTuple):
    """A step that gave no warning, and all that it was made from."""

    statement: Statement
    links: list[Link]
    read: list[Step | None]
    step: Step


@dataclass
class Memory:
    """Holds the last compile only. One compile uses it at a time."""

    settings: Settings | None = None
    sections: dict[str, ParsedSection] = field(default_factory=dict)
    """Those that gave no diagnostic."""
    evaluated: dict[str, Evaluated] = field(default_factory=dict)

    def parse(
        self, sections: Mapping[str, Sequence[CalcBlock]], found: Diagnostics
    ) -> dict[str, ParsedSection]:
        earlier, self.sections, parsed = self.sections, {}, {}
        for key, blocks in sections.items():
            before = found.count
            is_same = key in earlier and list(earlier[key].blocks) == list(blocks)
            parsed[key] = earlier[key] if is_same else parse_section(blocks, found)
            if found.count == before:
                self.sections[key] = parsed[key]
        return parsed

    def take_evaluated(self, settings: Settings) -> dict[str, Evaluated]:
        """The steps of the last compile, if its settings were these. This one starts afresh."""
        earlier = self.evaluated if settings == self.settings else {}
        self.settings, self.evaluated = settings, {}
        return earlier
