"""Record format 1, as docs/sign-off.md defines it. Reports carry these for decades: if a test here
fails, existing signatures have been voided, and the code must change, not the test."""

import base64
import json
from hashlib import sha256

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.hashes import SHA256

from tests.helpers import SKETCH, write
from tests.signers import Office, raise_version, run_json

CERTIFICATE = (
    "MIIBRDCB6qADAgECAhQO7Auv5n9XzvUr0e7gFgiCM3gO5jAKBggqhkjOPQQDAjAZMRcwFQYDVQQDDA5FeGFtcGxlIEF1"
    "dGhvcjAeFw0yNjEyMjAxNjI2NTdaFw0yNzAxMjAxNjI2NTdaMBkxFzAVBgNVBAMMDkV4YW1wbGUgQXV0aG9yMFkwEwYH"
    "KoZIzj0CAQYIKoZIzj0DAQcDQgAEt5W1c4NRAOOzidcYM3fXlDtov8sOcK88KiLaFISdDAImbB+lbBfh6PZVMavQYUr3"
    "3JeStsneDr9l3VJY15xe7qMQMA4wDAYDVR0TAQH/BAIwADAKBggqhkjOPQQDAgNJADBGAiEAsShu/6ZYpVOvZivwdZ06"
    "g7Pl66zsxXH4Hs/OMuMJNOkCIQDK/BHSAZYz+Nlbh4DV3Mxizf8o2otzWLA0GLKn8aah+Q=="
)
PEM = f"-----BEGIN CERTIFICATE-----\n{CERTIFICATE}\n-----END CERTIFICATE-----\n"
TABLE = "case,P [kN]\nLC-1,12\nLC-2,15\n"
FILES = {
    "report.toml": """number = "SR-1"
title = "Strap"
revision = "B"
date = 2026-03-02
[[revisions]]
revision = "A"
description = "First issue"
[references.data]
title = "Illustrative values"
revision = "C"
[references.other]
title = "Not cited"
[[signers]]
name = "Example Author"
role = "author"
certificate = "author.pem"
""",
    "sections/50-strap.md": """# Strap

## Description

It is *thin*, at {{t->in}}, and
  carries $P_1$ ([#f]) [@data, p. 3]. 板は
薄い。

- One **item** & `code`

| Part | Count |
|---|---|
| A-1 | 2 |

![Sketch](strap.svg)

```calc
# Net section
t=2 mm  # Thickness
area(w) = w*t
f = loads.cases.P/area(30 mm) -> MPa, digits=3
MS = margin(400 MPa, f, factor=1.15, mode="Tension")
require(t > 1 mm if true else not false, "Thick enough")
```
""",
    "sections/60-scope.md": "# Scope\n\nStatic.\n",
    "sections/90-loads.md": '# Appendix: Loads\n\n```calc\ncases = table("cases.csv")\n```\n',
    "cases.csv": TABLE,
    "strap.svg": SKETCH,
    "author.pem": PEM,
}
FINGERPRINTS = {
    "front": "6b900e6c1e0b143e60559533e55695d7efc07fe9a45acb914d4753c8bfec0a85",
    "loads": "812101fc4fd9830420bf87ca23427b1936e02000a146aace598ab76796e76f18",
    "scope": "e190734f91e81a9a8339bdd36906358432df8a20bf563f1c3140b199a2972af0",
    "strap": "b451c0b7c29ff466af560924424f6ec52c78d24e1585cf51bef72ed538252faa",
}
STORED = {
    "comment.1.c30ed7b8.json": {
        "kind": "comment",
        "time": "2026-12-21T16:26:58Z",
        "number": 1,
        "subject": "scope",
        "text": "疲労は?",
        "revision": "B",
        "signature": (
            "304502207f21f7b65e3f8c2be26f862d186c333cd894ad52263375eaeb70bb35cb43f81b"
            "022100ab8851a7debc45120bff828b40460fa86db661efe6952945d4ff909b36d3d9a4"
        ),
    },
    "resolution.1.2e69528a.json": {
        "kind": "resolution",
        "time": "2026-12-21T16:26:58Z",
        "number": 1,
        "comment": "c30ed7b897ce41dd928044f9a8477dc288f90507dc282dfd18d834cba55665fd",
        "signature": (
            "3045022100c637bfb59e64be7d6f2ec219444e4c476379a85a703ab6b71a13c150512348"
            "b302207200c8bc0e90db6de6ba1b04e1188503c7673ca741598398ce699b3c10783e94"
        ),
    },
    "scope-author-10638b17.json": {
        "kind": "signature",
        "time": "2026-12-21T16:26:58Z",
        "section": "scope",
        "role": "author",
        "fingerprint": "e190734f91e81a9a8339bdd36906358432df8a20bf563f1c3140b199a2972af0",
        "checklist": [],
        "content": {
            "place": {"report": "SR-1", "section": "scope"},
            "definitions": {},
            "files": {},
            "references": {},
            "text": {
                "title": "Scope",
                "text": ["Static."],
                "lines": [],
                "remarks": [],
                "places": {},
            },
        },
        "seen": {"values": {}, "margins": {}, "files": {}},
        "signature": (
            "304502205fcc63a70fedfec0d02d3b02ce4cf2877b9bff03f1c838a11a81f0d1764d0792"
            "022100f46651287bece06e6bb19e18f5802d18161944c172ca09fff56a5a13bbc7c984"
        ),
    },
}


def canonical(data):
    return json.dumps(data, sort_keys=True, separators=(",", ":")).encode()


@pytest.fixture
def records(tmp_path, monkeypatch):
    """New records of the fixed report, by section. The front lists the fixed certificate too."""
    raise_version(monkeypatch, "table")  # to a fixed one: a method may change, the format not
    office = Office(tmp_path, files={})
    own = '[[signers]]\nname = "New"\nrole = "author"\ncertificate = "signers/author.pem"\n'
    write(office.folder, {**FILES, "report.toml": FILES["report.toml"] + own})
    office.sign("author")
    found = (json.loads(path.read_bytes()) for path in office.folder.glob("review/*"))
    return {record["section"]: record for record in found}


def test_a_fixed_report_gives_fixed_fingerprints(records):
    signers = records["front"]["content"]["lists"]["signers"]
    signers[:] = [entry for entry in signers if not entry.startswith("New,")]
    found = {name: sha256(canonical(r["content"])).hexdigest() for name, r in records.items()}
    assert found == FINGERPRINTS


def test_what_a_section_covers_is_plain_to_read(records):
    content = records["strap"]["content"]
    assert content["place"] == {"report": "SR-1", "section": "strap"}
    assert content["files"] == {
        "cases.csv": sha256(TABLE.encode()).hexdigest(),
        "strap.svg": sha256(SKETCH.encode()).hexdigest(),
    }
    assert content["definitions"]["strap.f"] == {
        "formula": "loads.cases.P / area(30 mm) -> MPa, digits=3",
        "needs": ["loads.cases", "strap.area"],
    }
    assert content["definitions"]["loads.cases"]["method"] == "table"
    assert content["references"]["data"]["revision"] == "C"
    # 400 / (1.15 * 15,000 / 60) - 1 = 0.391
    assert records["front"]["content"]["summary"] == {"strap.MS": "+0.39, Tension, LC-2"}


def test_a_record_can_be_checked_from_the_docs_alone(records):
    for record in records.values():
        signature = bytes.fromhex(record.pop("signature"))
        certificate = x509.load_der_x509_certificate(base64.b64decode(record["certificates"][0]))
        message = b"stressdoc review record\n" + canonical(record)
        certificate.public_key().verify(signature, message, ec.ECDSA(SHA256()))
        assert record["fingerprint"] == sha256(canonical(record["content"])).hexdigest()


def status_with_stored(folder, **changed):
    shared = {"format": 1, "report": "SR-1", "signer": "Example Author"}
    for name, own in STORED.items():
        record = {**shared, "certificates": [CERTIFICATE], **own, **changed}
        write(folder, {f"review/{name}": json.dumps(record)})
    return run_json("status", write(folder, FILES), status=1)


def test_stored_records_still_hold(tmp_path):
    found = status_with_stored(tmp_path)
    assert found["sections"]["scope"]["author"]["state"] == "signed"
    (comment,) = found["comments"]
    assert (comment["text"], comment["resolved_by"]) == ("疲労は?", "Example Author")


def test_a_later_format_is_named(tmp_path):
    state = status_with_stored(tmp_path, format=2)["sections"]["scope"]["author"]
    assert state["state"] == "invalid"
    assert "is in format 2" in state["reason"]
