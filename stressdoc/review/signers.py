"""The signers that `report.toml` lists, with their certificates."""

from dataclasses import dataclass

from stressdoc.diagnostics import InputError
from stressdoc.report.model import Report
from stressdoc.review.certificates import Certificate, name_key, read_certificates
from stressdoc.review.status import AUTHOR, CHECKER, own_folder
from stressdoc.source.folder import MEGABYTE


@dataclass(frozen=True)
class Listed:
    name: str
    role: str
    certificate: Certificate | None

    @property
    def shown_name(self) -> str:
        """Anyone can type a name into the list, so one that differs goes with the certified one."""
        if not self.certificate or name_key(self.name) == name_key(self.certificate.name):
            return self.name
        return f"{self.name} ({self.certificate.name})"

    def is_same_person(self, other: "Listed") -> bool:
        return bool(self._marks() & other._marks())

    def _marks(self) -> set[str]:
        """Its key, and its names as given and in any order: family names come first or last."""
        own = self.certificate
        names = (self.name, own.name) if own else (self.name,)
        sorted_names = (" ".join(sorted(map(name_key, name.split()))) for name in names)
        return {*map(name_key, (*names, *sorted_names)), *([own.key_id] if own else ())}


class Signers:
    def __init__(self, report: Report) -> None:
        self.listed: list[Listed] = []
        self.problems: list[InputError] = []
        """For each certificate file that cannot be read."""
        folder = own_folder(report)
        for signer in report.settings.signers:
            certificate = None
            try:
                if signer.certificate:
                    content = folder.read(signer.certificate, MEGABYTE)
                    certificate = read_certificates(content, signer.certificate)[0]
            except InputError as error:
                error.span = report.source.setting_span("signers")
                self.problems.append(error)
            self.listed.append(Listed(signer.name, signer.role, certificate))

    def holding(self, certificate: Certificate) -> dict[str, Listed]:
        """The entries that list exactly this certificate, by role."""
        return {entry.role: entry for entry in self.listed if entry.certificate == certificate}

    def name_of(self, certificate: Certificate) -> str:
        entries = self.holding(certificate).values()
        return next((entry.shown_name for entry in entries), certificate.name)

    def conflict(self, entry: Listed) -> str:
        """Why this entry cannot act as a checker. Empty if it can, or has another role."""
        for other in self.listed if entry.role == CHECKER else ():
            if other.role == AUTHOR and entry.is_same_person(other):
                return f"the checker {entry.name} has the key or name of the author {other.name}"
        return ""

    def require(self, certificate: Certificate, report: Report) -> dict[str, Listed]:
        """As `holding`, but refuses a certificate that is not listed or must not sign."""
        span = report.source.setting_span("signers")
        if not (entries := self.holding(certificate)):
            if self.problems:
                raise self.problems[0]
            message = f"this key's certificate ({certificate.name}) is not among the signers"
            hint = "add [[signers]] to report.toml, with its name, role and certificate file"
            raise InputError("unlisted-signer", message, hint, span)
        for entry in entries.values():
            if conflict := self.conflict(entry):
                hint = "one person cannot be both author and checker"
                raise InputError("author-as-checker", conflict, hint, span)
        return entries
