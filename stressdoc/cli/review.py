"""The commands that sign a report off: from a signer's key to the released PDF."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from stressdoc.cli.reports import Json, ReportPath
from stressdoc.cli.revisions import refusing_as
from stressdoc.cli.terminal import columns, print_json, say
from stressdoc.diagnostics import InputError

if TYPE_CHECKING:
    from stressdoc.review.checklist import Answer
    from stressdoc.review.keys import Key
    from stressdoc.revision.opening import Opened

commands = typer.Typer()

Folder = Annotated[Path, typer.Argument(metavar="FOLDER", help="A report folder.")]
KeyFile = Annotated[
    Path, typer.Option("--key", metavar="FILE.p12", help="Your key and certificate, as PKCS#12.")
]


@commands.command()
def identity(
    name: Annotated[str, typer.Option("--name", metavar="NAME", help="The signer's name.")],
    key: Annotated[Path, typer.Option(metavar="FILE.p12", help="Where to write the private key.")],
    certificate: Annotated[
        Path, typer.Option(metavar="FILE.pem", help="Where to write its certificate.")
    ],
    as_json: Json = False,
) -> None:
    """Make a signer's key and certificate.

    The password is prompted for, or read from STRESSDOC_PASSWORD.
    """
    from stressdoc.review.keys import check_new_identity, create_identity
    from stressdoc.review.prompts import ask_password

    with refusing_as(as_json, key):
        check_new_identity(name, key, certificate)
        password = ask_password("Password for the new key", twice=True)
        made = create_identity(name, key, certificate, password)
    _finish(
        {"name": made.name, "certificate": made.fingerprint},
        as_json,
        f"Wrote {key}. Keep it to yourself, and out of version control.",
        f"Wrote {certificate}. List it under [[signers]] in report.toml.",
        f"SHA-256 of the certificate: {made.fingerprint}",
    )


@commands.command()
def sign(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="A report folder, or its PDF.")],
    key: KeyFile,
    sections: Annotated[
        list[str] | None,
        typer.Option("--section", metavar="ID", help="Sign only this one. May be repeated."),
    ] = None,
    checklist: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A checker's answers, in TOML.")
    ] = None,
    accept: Annotated[
        bool, typer.Option("--accept-checklist", help="Answer yes to the whole checklist.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Sign a report's sections in your role, or add a PAdES signature to its PDF.

    The password is prompted for, or read from STRESSDOC_PASSWORD.
    """
    from stressdoc.review.checklist import YES, answer, read_answers
    from stressdoc.review.prompts import ask_checklist
    from stressdoc.review.signing import Signing

    def ask(questions: Sequence[str], language: str) -> "list[Answer]":
        if checklist:
            return read_answers(checklist, questions)
        if accept:
            return [answer(question, YES) for question in questions]
        return ask_checklist(questions, language, lambda line: say(line, error=True))

    with refusing_as(as_json, path):
        if checklist and accept:
            message = "--checklist and --accept-checklist both answer the checklist"
            raise InputError("usage", message, "give one of them")
        if _is_pdf(path):
            if sections:
                raise InputError("usage", "a PDF is signed as a whole", "leave out --section")
            _countersign(path, key, as_json)
        with _opened_folder(path) as source:
            signing = Signing(source.sound(), sections or ())
            signed = signing.sign(_open_key(key), ask)
    _finish(
        vars(signed),
        as_json,
        f"Signed as {' and '.join(signed.roles)}: {', '.join(signed.sections)}"
        * bool(signed.sections),
        f"Already signed, and unchanged: {', '.join(signed.unchanged)}" * bool(signed.unchanged),
    )


def _countersign(pdf: Path, key: Path, as_json: bool) -> NoReturn:
    from stressdoc.review.releasing import countersign

    found, roles = countersign(pdf, _open_key(key))
    outcome = (
        f"Signed {pdf} as {' and '.join(roles)}" if roles else f"You have already signed {pdf}"
    )
    _finish(
        {
            "status": int(bool(found.differences)),
            "roles": roles,
            "differences": found.differences,
            "unchecked": found.unchecked,
        },
        as_json,
        *(f"not checked: {line}" for line in found.unchecked),
        *(f"DIFFERS: {line}" for line in found.differences[:10]),
        f"Not signed: {pdf} fails `stressdoc verify`." if found.differences else outcome,
    )


@commands.command()
def comment(
    folder: Folder,
    key: KeyFile,
    subject: Annotated[str, typer.Argument(metavar="ID", help="A section or a value.")] = "",
    text: Annotated[str, typer.Argument(metavar="TEXT", help="What you found.")] = "",
    resolve: Annotated[str, typer.Option(metavar="N", help="Close this comment.")] = "",
    as_json: Json = False,
) -> None:
    """Raise a finding on a section or a value, or resolve one. An open one bars the release."""
    from stressdoc.review.assessment import refuse_note
    from stressdoc.review.comments import check_comment, raise_comment, resolve_comment

    with refusing_as(as_json, folder), _opened_folder(folder) as source:
        if bool(resolve) == bool(subject):
            hint = 'write `comment FOLDER ID "TEXT"`, or `comment FOLDER --resolve N`'
            raise InputError("usage", "give either a finding, or the comment to resolve", hint)
        refuse_note(report := source.sound())
        if resolve:
            resolve_comment(report, _open_key(key), resolve)
        else:
            check_comment(report, subject, text)
        label = resolve or str(raise_comment(report, _open_key(key), subject, text))
    _finish({"id": label}, as_json, f"{'Resolved' if resolve else 'Raised'} comment {label}")


@commands.command()
def status(path: ReportPath, as_json: Json = False) -> None:
    """Show each section's signatures by role: signed, stale, missing or invalid.

    Exit status: 0 ready to release, 1 not ready, 2 an error.
    """
    from stressdoc.review.assessment import Review
    from stressdoc.review.overview import overview
    from stressdoc.revision.opening import opened

    with refusing_as(as_json, path), opened(path) as source:
        found = overview(Review(source.sound()))
    caveat = "note: this reads the PDF's records; `stressdoc verify` checks its pages"
    verdict = _blockers(found) or ["Ready to release."]
    _finish(found, as_json, *_states(found), *_signers(found), caveat * _is_pdf(path), *verdict)


@commands.command()
def release(
    folder: Folder,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE.pdf", help="The PDF.")],
    as_json: Json = False,
) -> None:
    """Write the PDF without its DRAFT mark, with its approval block and review record.

    Exit status: 0 released, 1 not ready (nothing is written), 2 an error.
    """
    from stressdoc.review.assessment import Review
    from stressdoc.review.overview import overview
    from stressdoc.review.releasing import check_target, write_release

    with refusing_as(as_json, folder), _opened_folder(folder) as source:
        review = Review(source.sound())
        check_target(source, output)
        found = overview(review)
        if not found["blockers"]:
            write_release(source, review, output)
    _finish(found, as_json, *(_blockers(found) or (*_signers(found), f"Released {output}")))


def _is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf" and not os.path.isdir(path)  # noqa: PTH112 (never raises)


@contextmanager
def _opened_folder(path: Path) -> "Iterator[Opened]":
    from stressdoc.revision.opening import opened

    if _is_pdf(path):
        hint = "give the report's folder; `stressdoc extract` restores it from the PDF"
        raise InputError("usage", f"`{path}` is a PDF, and this command needs a folder", hint)
    with opened(path) as source:
        yield source


def _open_key(file: Path) -> "Key":
    from stressdoc.review.keys import open_key
    from stressdoc.review.prompts import ask_password

    return open_key(file, lambda: ask_password(f"Password for {file}"))


def _finish(found: dict[str, Any], as_json: bool, *lines: str) -> NoReturn:
    found = {"format": 1, "status": 0, **found}
    if as_json:
        print_json(found)
    for line in () if as_json else filter(None, lines):
        say(line)
    raise typer.Exit(found["status"])


def _states(found: dict[str, Any]) -> Iterator[str]:
    sections = found["sections"]
    rows = [(name, *(s["state"] for s in states.values())) for name, states in sections.items()]
    yield from columns([("Section", *sections["front"]), *rows]) if rows else ()
    for name, states in sections.items():
        reasons: dict[tuple[str, str], list[str]] = {}
        for role, state in states.items():
            if state["state"] in ("stale", "invalid"):
                reasons.setdefault((state["state"], state["reason"]), []).append(role)
        for (state, reason), roles in reasons.items():
            yield f"{name} is {state} for {', '.join(roles)}: {reason}"
    for one in (one for one in found["comments"] if not one["resolved_by"]):
        yield f"Comment {one['id']} on {one['subject']}, by {one['raised_by']}: {one['text']}"


def _signers(found: dict[str, Any]) -> Iterator[str]:
    from stressdoc.review.overview import UNCHECKED_IDENTITIES

    if found["signers"]:
        yield f"note: {UNCHECKED_IDENTITIES}"
    for one in found["signers"]:
        yield f"  {one['name']}, {one['role']}, certificate {one['certificate']}"


def _blockers(found: dict[str, Any]) -> list[str]:
    lines = [f"  {blocker}" for blocker in found["blockers"]]
    return ["Not ready to release:", *lines] if lines else []
