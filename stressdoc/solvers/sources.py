"""The published sources of the built-in solvers."""

from stressdoc.source.settings import Reference

_IN_TAKI = "As given in Taki"

TAKI = Reference(
    "Taki",
    "Textbook of aircraft structural analysis (in Japanese)",
    author="T. Taki",
    revision="19",
    date="2011",
)
MMPDS = Reference(
    "MMPDS",
    "Metallic Materials Properties Development and Standardization",
    number="DOT/FAA/AR-MMPDS-01",
    date="January 2003",
    note=_IN_TAKI,
)
EKVALL = Reference(
    "Ekvall",
    "Static Strength Analysis of Pin-Loaded Lugs",
    author="J. C. Ekvall",
    publisher="J. Aircraft 23(5), 438–443",
    date="1986",
    note=_IN_TAKI,
)
AFFDL = Reference(
    "AFFDL",
    "Stress Analysis Manual",
    author="G. E. Maddux et al.",
    number="AFFDL-TR-69-42",
    note=_IN_TAKI,
)
WASZCZAK = Reference(
    "Waszczak",
    "AFML-TR-73-145 vol. II",
    author="J. P. Waszczak and T. A. Cruse",
    date="1973",
    note=_IN_TAKI,
)
E1049 = Reference(
    "E1049",
    "Standard Practices for Cycle Counting in Fatigue Analysis",
    number="ASTM E1049-85",
    note=_IN_TAKI,
)
JAXA = Reference(
    "JAXA",
    "Factors affecting fatigue damage of airframe fasteners",
    author="T. Yasuoka et al.",
    number="JAXA-CR-21-001",
    date="2021",
)
SUNAKAWA = Reference(
    "Sunakawa", "Thermal Stresses in Joints (in Japanese)", author="M. Sunakawa", date="1960"
)
SAKAMOTO = Reference(
    "Sakamoto",
    "Strength design of materials, lecture 14 (in Japanese)",
    author="H. Sakamoto",
    publisher="Kochi University of Technology",
    note="Its data are from MIL-HDBK-5F",
)
NAKAMURA = Reference(
    "Nakamura",
    "Applied Mechanics vol. 2 (in Japanese)",
    author="Nakamura",
    publisher="Naval Engineering School",
    date="1939",
)
