"""What a what-if study found, for the terminal and for the disposition note."""

from dataclasses import replace

from stressdoc.diagnostics import Diagnostic
from stressdoc.results import Results
from stressdoc.revision.diff.comparison import Comparison, ResultChange
from stressdoc.revision.diff.side import GROUPS, Side
from stressdoc.revision.diff.summary import Block, Row, Summary
from stressdoc.revision.graph import Graph, owner
from stressdoc.revision.opening import NOT_AS_RECORDED
from stressdoc.revision.showing import Show
from stressdoc.revision.whatif import Study


class StudySummary:
    def __init__(self, study: Study, show: Show) -> None:
        self.study, self.show = study, show
        self._summary = Summary(Comparison(Side(study.before), Side(study.after)), show)

    def blocks(self) -> list[Block]:
        """The changes, then every result that they feed or that fails."""
        study, summary, say = self.study, self._summary, self.show.say
        targets = study.after.targets
        rows = [Row((key, *summary.pair(key, key)), targets[key].anchor) for key in study.changes]
        headings = say("Value"), say("Before"), say("After")
        blocks = [Block(say("Changes"), headings, rows, (1, 2))]
        fed = set(Graph(study.after).statements_fed(study.changes))
        for group in GROUPS:
            before, after = summary.found.old.judged(group), summary.found.new.judged(group)
            listed = [
                ResultChange(key, "changed", before.get(key), now)
                for key, now in after.items()
                if not now.passed
                or (owner(key) in fed and group != "requirements")
                or (key in before and not before[key].passed)
            ]
            listed += [
                ResultChange(k, "removed", before[k], None) for k in before if k not in after
            ]
            block = summary.results(group, listed)
            blocks.append(
                replace(block, headings=(block.headings[0], *headings[1:], *block.headings[3:]))
            )
        return [block for block in blocks if block.rows]

    def verdict(self) -> str:
        after, say = self.study.after, self.show.say
        sentences = [say("Every check passes.")]
        if failing := [s for s in after.judged if s.verdict and not s.verdict.passed]:
            waived = len(failing) - len(after.failures)
            sentences = [say("Checks that fail: {count}.", count=len(failing))]
            sentences += [say("Of these, waived in the report: {count}.", count=waived)] * (
                waived > 0
            )
        if lowest := min(Results(after).margins, key=lambda margin: margin.value, default=None):
            fields = {"margin": self.show.margin(lowest.value), "name": lowest.id}
            sentences.append(say("The report's lowest margin is then {margin} ({name}).", **fields))
        return " ".join(sentences)

    def warnings(self) -> list[Diagnostic]:
        """Those that the change brings, even if the report answers others of their kind."""
        before, after = self.study.before, self.study.after
        known = {*before.diagnostics, *(answered.warning for answered in before.accepted)}
        said = {(w.code, w.file, w.line, w.message) for w in known if w.code != NOT_AS_RECORDED}
        every = (*after.diagnostics, *(answered.warning for answered in after.accepted))
        return [w for w in every if (w.code, w.file, w.line, w.message) not in said]
