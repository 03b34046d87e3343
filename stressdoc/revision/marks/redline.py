"""The redline: a summary of the changes, then the new report with all of them marked."""

from collections.abc import Mapping

from stressdoc.render.overrides import Overrides
from stressdoc.render.parts import Edition, Part, Plan
from stressdoc.revision.diff.comparison import Comparison
from stressdoc.revision.diff.summary import Summary, identity
from stressdoc.revision.marks.composer import MarkedComposer
from stressdoc.revision.marks.finding import find_marks, removed_text
from stressdoc.revision.showing import Show

_SUMMARY = Plan("changes", "R-")


class RedlineComposer(MarkedComposer):
    def __init__(self, found: Comparison, overrides: Overrides) -> None:
        super().__init__(found.new.report, overrides, Edition(), find_marks(found))
        self.found, self.show = found, Show(self.report.settings.language)

    def plans(self) -> list[Plan]:
        return [_SUMMARY, *super().plans()]

    def running_text(self) -> dict[str, str]:
        return {**super().running_text(), "mark": self.show.say("REDLINE")}

    def part(self, plan: Plan, pages: Mapping[str, str]) -> Part:
        if plan is not _SUMMARY:
            return super().part(plan, pages)
        found, summary = self.found, Summary(self.found, self.show)
        return self.filled(
            "redline.html",
            plan,
            self.writer(),
            say=self.show.say,
            old=identity(found.old.report, self.show),
            new=identity(found.new.report, self.show),
            has_changes=found.status,
            margins_stay=not found.results["margins"],
            blocks=[*summary.numbers(), *summary.surroundings()],
            removed=removed_text(found),
        )
