"""The signed files under `review/`: signatures, comments and resolutions.

Each is one JSON object. Its `signature` covers all its other keys, in the form of `canonical`.
"""

import base64
import json
import re
from dataclasses import asdict, dataclass, field, fields
from datetime import UTC, datetime
from functools import lru_cache
from hashlib import sha256
from typing import Any, Generic, TypeVar, get_args, get_origin

from stressdoc.diagnostics import InputError
from stressdoc.report.model import Report
from stressdoc.review.certificates import UNREADABLE, Certificate
from stressdoc.review.keys import Key
from stressdoc.review.status import RECORDS, own_folder, record_files

FORMAT = 1
# Keeps a signature that the same key made for another purpose from passing as a record.
_PURPOSE = b"stressdoc review record\n"
_TIME = "%Y-%m-%dT%H:%M:%SZ"
_SIGNATURE_FILE = re.compile(rf"{RECORDS}/([^-]+)-([^-]+)-[0-9a-f]{{8}}\.json")


@dataclass(frozen=True)
class Signature:
    section: str
    role: str
    fingerprint: str
    checklist: list[dict[str, str]]
    """Each has a `question`, an `answer` and a `remark`."""
    content: dict[str, dict[str, Any]]
    """What the fingerprint is the hash of."""
    seen: dict[str, dict[str, Any]]
    """Results and small data files as they then were. They only explain a later change."""


@dataclass(frozen=True)
class Comment:
    number: int
    subject: str
    text: str
    revision: str


@dataclass(frozen=True)
class Resolution:
    number: int
    comment: str
    """The digest of the comment's record."""


Body = TypeVar("Body", bound=Signature | Comment | Resolution)
_KINDS: dict[str, type] = {"signature": Signature, "comment": Comment, "resolution": Resolution}


@dataclass(frozen=True, eq=False)
class Record(Generic[Body]):
    """A record that is as its signer wrote it. Whether that person counts is another question."""

    body: Body
    report: str
    time: datetime
    certificate: Certificate
    issuers: tuple[Certificate, ...]
    digest: str

    @property
    def file(self) -> str:
        """One file for each thing that one key signs, so that two people never write the same."""
        body, key = self.body, self.certificate.key_id[:8]
        if isinstance(body, Signature):
            return f"{RECORDS}/{_in_name(body.section)}-{_in_name(body.role)}-{key}.json"
        kind = type(body).__name__.lower()
        return f"{RECORDS}/{kind}.{body.number}.{self.digest[:8]}.json"


@dataclass(frozen=True)
class Damaged:
    file: str
    reason: str

    def stands_for(self, section: str, role: str) -> bool:
        match = _SIGNATURE_FILE.fullmatch(self.file)
        return match is not None and match.groups() == (_in_name(section), _in_name(role))

    def __str__(self) -> str:
        return f"{self.file} {self.reason}"


@dataclass
class Records:
    signatures: list[Record[Signature]] = field(default_factory=list)
    comments: list[Record[Comment]] = field(default_factory=list)
    resolutions: list[Record[Resolution]] = field(default_factory=list)
    damaged: list[Damaged] = field(default_factory=list)


def canonical(data: object) -> bytes:
    return json.dumps(data, sort_keys=True, separators=(",", ":"), allow_nan=False).encode()


def seal(body: Body, report: str, key: Key, time: datetime) -> tuple[str, bytes]:
    """The name and the content of a new record's file."""
    chain = (key.certificate, *key.issuers)
    signed = {
        "format": FORMAT,
        "kind": type(body).__name__.lower(),
        "report": report,
        "signer": key.certificate.name,
        "time": f"{time:{_TIME}}",
        **asdict(body),
        "certificates": [base64.b64encode(certificate.der).decode() for certificate in chain],
    }
    message = _PURPOSE + canonical(signed)
    record = Record(body, report, time, key.certificate, key.issuers, sha256(message).hexdigest())
    whole = {**signed, "signature": key.sign(message).hex()}
    return record.file, (json.dumps(whole, indent=1, ensure_ascii=False) + "\n").encode()


def read_records(report: Report) -> Records:
    """Every record of a report, oldest first."""
    folder, found = own_folder(report), Records()
    intact: list[Record[Any]] = []
    for file in record_files(report):
        try:
            record = _open(folder.read(file))
        except InputError as error:
            found.damaged.append(Damaged(file, f"cannot be read: {error.message}"))
        except _Refused as refusal:
            found.damaged.append(Damaged(file, str(refusal)))
        except (*UNREADABLE, LookupError, RecursionError):
            found.damaged.append(Damaged(file, "is damaged, or is not a review record"))
        else:
            if record.report != report.settings.number:
                found.damaged.append(Damaged(file, f"was made for the report {record.report}"))
            elif record.file != file:
                found.damaged.append(Damaged(file, f"is a copy of {record.file}"))
            else:
                intact.append(record)
    intact.sort(key=lambda record: (record.time, record.file))
    found.signatures = [record for record in intact if isinstance(record.body, Signature)]
    found.comments = [record for record in intact if isinstance(record.body, Comment)]
    found.resolutions = [record for record in intact if isinstance(record.body, Resolution)]
    return found


class _Refused(Exception):
    """Says what is wrong with a record, in words that follow its file's name."""


@lru_cache(maxsize=1024)  # the live preview reads the same records at every save
def _open(content: bytes) -> Record[Any]:
    signed = json.loads(content, object_pairs_hook=_without_repeats)
    if signed["format"] != FORMAT:
        raise _Refused(f"is in format {signed['format']}; this stressdoc reads format {FORMAT}")
    signature = bytes.fromhex(signed.pop("signature"))
    certificate, *issuers = (
        Certificate.from_der(base64.b64decode(text)) for text in signed["certificates"]
    )
    message = _PURPOSE + canonical(signed)
    if not certificate.has_signed(message, signature):
        raise _Refused("was edited after it was signed")
    kind = _KINDS[signed["kind"]]
    if not all(_fits(signed[own.name], own.type) for own in fields(kind)):
        raise TypeError
    body = kind(**{own.name: signed[own.name] for own in fields(kind)})
    time = datetime.strptime(signed["time"], _TIME).replace(tzinfo=UTC)
    digest = sha256(message).hexdigest()
    return Record(body, str(signed["report"]), time, certificate, tuple(issuers), digest)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key would show a person one value and the signature another."""
    if len(keyed := dict(pairs)) != len(pairs):
        raise _Refused("was edited after it was signed")
    return keyed


def _fits(value: Any, expected: Any) -> bool:
    if expected is Any:
        return True
    if type(value) is not (get_origin(expected) or expected):
        return False
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return all(_fits(item, get_args(expected)[-1]) for item in items)


def _in_name(text: str) -> str:
    return re.sub(r"\W", lambda odd: f"%{ord(odd[0]):02x}", text)
