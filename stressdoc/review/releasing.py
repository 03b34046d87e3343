"""Writes the released PDF, and countersigns it."""

from pathlib import Path

from stressdoc.diagnostics import InputError
from stressdoc.output import replace_file
from stressdoc.review import keys
from stressdoc.review.assessment import Review
from stressdoc.review.edition import released_edition
from stressdoc.review.pades import add_signature, read_pdf, read_signatures
from stressdoc.review.verifying import Inspection
from stressdoc.revision.opening import Opened
from stressdoc.revision.verification import Verification


def check_target(source: Opened, target: Path) -> None:
    if target.suffix.lower() != ".pdf":
        message = f"a release is a PDF, so it cannot be `{target}`"
        raise InputError("cannot-write", message, "end its name in .pdf")
    source.refuse_as_output(target)


def write_release(source: Opened, review: Review, target: Path) -> None:
    """The review must have no blockers."""
    printable = source.printable
    composer = printable.composer(released_edition(review))
    replace_file(target, printable.pdf(composer, cache=False))


def countersign(path: Path, key: keys.Key) -> tuple[Verification, list[str]]:
    """Sign a PDF unless it fails verification. Gives the signer's roles if it was signed."""
    content = read_pdf(path)
    key.check_fit(keys.now())
    inspection = Inspection(path, None)
    found = inspection.verify()
    if found.differences:
        return found, []
    if not inspection.review:
        hint = "sign it with the version of stressdoc, and the solvers, that built it"
        raise InputError("cannot-sign", f"its signers are unknown: {found.unchecked[0]}", hint)
    review = inspection.review
    roles = list(review.signers.require(key.certificate, review.report))
    if any(earlier.certificate == key.certificate for earlier in read_signatures(content)):
        return found, []
    signed = add_signature(content, key, f"Signed as {' and '.join(roles)}")
    if read_pdf(path) != content:
        message = f"`{path}` was changed while it was being verified"
        raise InputError("cannot-sign", message, "sign it again, one signer at a time")
    replace_file(path.resolve(), signed)
    return found, roles
