"""The state of a review, as `status` prints it in JSON."""

from dataclasses import asdict
from typing import Any

from stressdoc.review.assessment import Review

UNCHECKED_IDENTITIES = (
    "identities are unchecked: anyone can write a list of signers, and only "
    "`stressdoc verify PDF --trust` proves who signed"
)


def overview(review: Review) -> dict[str, Any]:
    blockers = review.blockers()
    return {
        "format": 1,
        "status": int(bool(blockers)),
        "sections": {
            section: {role: asdict(state) for role, state in states.items()}
            for section, states in review.states.items()
        },
        "comments": [
            {
                "id": finding.label,
                "subject": finding.comment.body.subject,
                "text": finding.comment.body.text,
                "raised_by": review.signers.name_of(finding.comment.certificate),
                "resolved_by": (
                    finding.resolution and review.signers.name_of(finding.resolution.certificate)
                ),
            }
            for finding in review.findings
        ],
        "signers": [
            {"name": one.shown_name, "role": one.role, "certificate": one.certificate.fingerprint}
            for one in review.signers.listed
            if one.certificate
        ],
        "blockers": blockers,
    }
