"""What a checker answers before signing."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path

from stressdoc.diagnostics import InputError
from stressdoc.phrases import Phrases
from stressdoc.source.decoding import decode
from stressdoc.source.folder import MEGABYTE
from stressdoc.source.settings import Settings, locate_key

DEFAULT_QUESTIONS = (
    "Is each assumption stated, with how conservative it is?",
    "Does the margin allow for the chance that the loads will change?",
    "Is every failure mode covered, above all buckling, crippling and beam-column action?",
    "Is each concentrated load followed into its backup structure until it has spread?",
    "Are the supports realistic, or else conservative?",
    "Is out-of-plane load on sheet accounted for?",
    "Are only the effective fasteners counted?",
    "Are offsets and misalignment included?",
    "Is the critical section found for each mode?",
    "Is every free body in equilibrium?",
)
YES, NOT_APPLICABLE = "yes", "n/a"
_ANSWER = re.compile(r"(yes|y|はい|n/?a|該当なし|no|n|いいえ)(?:\s*[:：,、.]\s*(.*))?", re.I)
FORM = 'answer "yes" or "n/a", with any remark after a colon: "n/a: there is no sheet"'

Answer = dict[str, str]


def questions(settings: Settings) -> tuple[str, ...]:
    return settings.checklist or DEFAULT_QUESTIONS


def worded(question: str, language: str) -> str:
    """Records hold the default questions in English. A report's own stay as they were written."""
    is_default = question in DEFAULT_QUESTIONS
    return Phrases(language, ("stressdoc.review",)).plain(question) if is_default else question


def is_answer(typed: str) -> bool:
    return bool(_ANSWER.fullmatch(" ".join(typed.split())))


def answer(question: str, typed: str) -> Answer:
    if not (match := _ANSWER.fullmatch(" ".join(typed.split()))):
        raise InputError("checklist", f"`{typed}` does not answer: {question}", FORM)
    word = match[1].lower()
    if word in ("no", "n", "いいえ"):
        hint = "raise it with `stressdoc comment`, and sign once it is put right"
        raise InputError("checklist", f"the answer is no to: {question}", hint)
    kind = YES if word in ("yes", "y", "はい") else NOT_APPLICABLE
    return {"question": question, "answer": kind, "remark": match[2] or ""}


def is_answered(answers: Sequence[Answer]) -> bool:
    return bool(answers) and all(
        set(one) == {"question", "answer", "remark"} and one["answer"] in (YES, NOT_APPLICABLE)
        for one in answers
    )


def read_answers(file: Path, asked: Sequence[str]) -> list[Answer]:
    """The answers in a TOML file, whose keys are the questions' numbers."""
    layout = f'write one line a question, from 1 = "yes" to {len(asked)} = "yes"'
    try:
        with file.open("rb") as stream:
            text = decode(stream.read(MEGABYTE), str(file))
        given = tomllib.loads(text)
    except OSError as error:
        message = f"cannot read `{file}`: {error.strerror}"
        raise InputError("missing-file", message, layout) from None
    except (ValueError, RecursionError) as error:
        raise InputError("checklist", f"`{file}` is not valid TOML: {error}", layout) from None
    numbered = {str(number): question for number, question in enumerate(asked, 1)}
    for key in (*given, *numbered):
        if key not in numbered or key not in given:
            message = f"there is no question `{key}`"
            if key in numbered:
                message = f"question {key} has no answer: {numbered[key]}"
            raise InputError("checklist", message, layout, locate_key(text, str(file), key))
    answers = []
    for key, question in numbered.items():
        typed = ("no", "yes")[given[key]] if isinstance(given[key], bool) else str(given[key])
        try:
            answers.append(answer(question, typed))
        except InputError as error:
            error.span = locate_key(text, str(file), key)
            raise
    return answers
