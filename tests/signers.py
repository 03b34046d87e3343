"""A small complete report, throwaway keys for its signers, and the commands that they run."""

import json
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    PrivateFormat,
    pkcs12,
)
from typer.testing import CliRunner

from stressdoc import data
from stressdoc.cli.main import app
from tests.helpers import SKETCH, TOML, calc, write

PASSWORD = "a password for tests"
ROLES = ("author", "checker", "approver")
SECTIONS = ["front", "purpose", "scope", "summary", "lug", "strap", "loads"]
NOW = datetime.now(UTC).replace(microsecond=0)


@dataclass(frozen=True)
class Person:
    name: str
    private: object
    certificate: x509.Certificate
    issuers: tuple = ()

    @property
    def pem(self):
        return self.certificate.public_bytes(Encoding.PEM)

    def key_file(self, folder):
        path = Path(folder) / f"{self.certificate.serial_number:x}.p12"
        lock = PrivateFormat.PKCS12.encryption_builder().kdf_rounds(1).build(PASSWORD.encode())
        path.write_bytes(
            pkcs12.serialize_key_and_certificates(
                None, self.private, self.certificate, self.issuers or None, lock
            )
        )
        return path


def person(name, *, private=None, days=(-1, 30), issuer=None, is_authority=False):
    """A key as a company would issue it, valid between two days counted from today."""
    private = private or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    issued_by = issuer.certificate.subject if issuer else subject
    certificate = (
        x509.CertificateBuilder(
            issued_by, subject, private.public_key(), x509.random_serial_number()
        )
        .not_valid_before(NOW + timedelta(days[0]))
        .not_valid_after(NOW + timedelta(days[1]))
        .add_extension(x509.BasicConstraints(ca=is_authority, path_length=None), critical=True)
        .sign(issuer.private if issuer else private, SHA256())
    )
    chain = (issuer.certificate, *issuer.issuers) if issuer else ()
    return Person(name, private, certificate, chain)


@cache
def team():
    return {role: person(f"Example {role.capitalize()}") for role in ROLES}


def run(*arguments, password=PASSWORD):
    """A command in this process, which spares each one the imports."""
    environment = {"STRESSDOC_PASSWORD": password}
    return CliRunner().invoke(
        app, list(map(str, arguments)), env=environment, catch_exceptions=False
    )


def run_json(*arguments, status, **options):
    done = run(*arguments, "--json", **options)
    assert done.exit_code == status, done.output
    return json.loads(done.stdout)


def refusal(*arguments, **options):
    """The one error of a command that must refuse."""
    (problem,) = run_json(*arguments, status=2, **options)["diagnostics"]
    assert problem["hint"]
    return problem


def raise_version(monkeypatch, name):
    """Make one of the data methods report a later version, as a later release would."""
    original = data.methods

    def methods(folder):
        found = original(folder)
        return {**found, name: lambda call: replace(found[name](call), version=999)}

    monkeypatch.setattr(data, "methods", methods)


def structure(title, load, thickness):
    sizes = f"W = 30 mm  # Width\nt = {thickness}  # Thickness"
    return f"""# {title}

## Description

The part carries tension. Its loads are illustrative.

![The part](figures/{title.lower()}.svg)

## Drawings

{calc(sizes)}
## Materials

Aluminium sheet.

## Design allowables

{calc("F_tu = 400 MPa  # [@data]")}
## Design loads

### Load cases

Ultimate cases.

### Loads

{calc(f"P = {load}  # [@data]")}
## Applied loads

![Free body](figures/{title.lower()}.svg)

{calc("f = P / (W * t)")}
## Allowable loads

The allowable is {{{{ F_tu }}}}.

## Margins

{calc('MS = margin(F_tu, f, mode="Tension")')}"""


FILES = {
    "sections/10-purpose.md": "# Purpose\n\nIt shows the strength of two parts.\n",
    "sections/20-scope.md": "# Scope\n\nStatic strength only.\n",
    "sections/30-summary.md": "# Summary\n\nThe lug has a margin of {{ lug.MS }}.\n",
    "sections/50-lug.md": structure("Lug", "loads.P_lug", "5 mm"),
    "sections/51-strap.md": structure("Strap", "loads.cases.P", "2 mm"),
    "sections/90-loads.md": "# Appendix: Loads\n\n"
    + calc('P_lug = 36 kN  # [@data]\ncases = table("data/cases.csv")  # [@data]'),
    "data/cases.csv": "case,P [kN]\nLC-1,12\nLC-2,15\n",
    "figures/lug.svg": SKETCH,
    "figures/strap.svg": SKETCH,
}
REFERENCES = '[references.data]\ntitle = "Illustrative values"\n'


class Office:
    """A report folder, with its signers' keys beside it."""

    def __init__(self, home, people=None, *, files=FILES, settings=""):
        self.home, self.folder = Path(home), write(Path(home) / "report", files)
        self.settings = settings
        self.appoint(people or team())

    def appoint(self, people):
        """List these signers. A key such as "checker 2" gives a second one that role."""
        self.people, text = people, f"{TOML}{self.settings}\n{REFERENCES}"
        for label, one in people.items():
            write(self.folder, {f"signers/{label}.pem": one.pem})
            text += f'[[signers]]\nname = "{one.name}"\nrole = "{label.split()[0]}"\n'
            text += f'certificate = "signers/{label}.pem"\n'
        write(self.folder, {"report.toml": text})

    def key(self, who):
        return "--key", (self.people[who] if isinstance(who, str) else who).key_file(self.home)

    def sign(self, who, *sections):
        only = (part for section in sections for part in ("--section", section))
        return run_json("sign", self.folder, *self.key(who), "--accept-checklist", *only, status=0)

    def sign_all(self):
        for who in self.people:
            self.sign(who)
        return self

    def edit(self, name, old, new):
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        write(self.folder, {name: text.replace(old, new, 1)})

    def status(self):
        done = run("status", self.folder, "--json")
        assert done.exit_code in (0, 1), done.output
        found = json.loads(done.stdout)
        assert done.exit_code == found["status"] == bool(found["blockers"])
        return found

    def unsigned(self, role="checker"):
        """The state and reason of each section that is not signed in one role."""
        states = ((name, roles[role]) for name, roles in self.status()["sections"].items())
        return {name: (s["state"], s["reason"]) for name, s in states if s["state"] != "signed"}

    def record(self, start):
        (path,) = (self.folder / "review").glob(f"{start}*")
        return path

    def release(self, name="released.pdf"):
        run_json("release", self.folder, "-o", self.home / name, status=0)
        return self.home / name

    def trust_file(self, people=None):
        pems = b"".join(one.pem for one in people or self.people.values())
        return write(self.home, {"trusted.pem": pems}) / "trusted.pem"

    def contents(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
