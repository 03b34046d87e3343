"""What a signer is asked at the terminal."""

import getpass
import os
import sys
from collections.abc import Callable, Sequence

from stressdoc.diagnostics import InputError
from stressdoc.review.checklist import FORM, Answer, answer, is_answer, worded

PASSWORD = "STRESSDOC_PASSWORD"


def ask_password(prompt: str, *, twice: bool = False) -> str:
    if (given := os.environ.get(PASSWORD)) is not None:
        return given
    missing = InputError("password", "no password was given", f"use a terminal, or set {PASSWORD}")
    if not _is_interactive():
        raise missing
    try:
        password = getpass.getpass(f"{prompt}: ")
        if twice and getpass.getpass("The same again: ") != password:
            raise InputError("password", "the two passwords differ", "run the command again")
    except EOFError:
        raise missing from None
    return password


def ask_checklist(
    questions: Sequence[str], language: str, show: Callable[[str], None]
) -> list[Answer]:
    hint = "answer at a terminal, or give --checklist FILE or --accept-checklist"
    unanswered = InputError("checklist", "a checker answers the checklist before signing", hint)
    if not _is_interactive():
        raise unanswered
    show(f"Checklist: {FORM}")
    answers = []
    for number, question in enumerate(questions, 1):
        typed = ""
        while not is_answer(typed):
            show(f"{number}. {worded(question, language)} [yes / n/a / no]")
            if not (typed := sys.stdin.readline()):
                raise unanswered
        answers.append(answer(question, typed))
    return answers


def _is_interactive() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()
