"""Installed outside the checkout, and extended by a company's own package."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.helpers import ROOT, calc, cli, note, pdf_text, write

COMPANY = '''
from stressdoc.solvers import Input, Reference, Result, solver

@solver(
    title="Tie rod",
    version=3,
    inputs=[Input("d", "mm", "Diameter"), Input("F", "MPa", "Strength")],
    results=[Result("P_allow", "Allowable load")],
    sources=[Reference("manual", "Example stress manual")],
    example="R = tie_rod(d=10 mm, F=400 MPa)",
)
def tie_rod(w):
    """A round bar in tension."""
    w.limit("d >= 2 mm", "the rod is at least 2 mm thick", "use a thicker rod")
    w.let("P_allow = F * pi * d^2 / 4", "Allowable load")
'''


def run(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_installed_it_starts_and_builds_a_report(tmp_path, route):
    source = tmp_path / "source"
    for name in ("stressdoc", "templates"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source)
        (package,) = tmp_path.glob("*.whl")
    else:
        git = "git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"
        for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
            run(*git, *words, cwd=source)
        package = f"git+{source.as_uri()}"

    # The new environment borrows this one's libraries, but not its link to the checkout.
    venv.create(tmp_path / "env")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "env", "platbase": tmp_path / "env"})
    write(paths["purelib"], {"libraries.pth": sysconfig.get_path("purelib")})
    python, command = (os.path.join(paths["scripts"], name) for name in ("python", "stressdoc"))  # noqa: PTH118
    offline = "--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed"
    run(python, "-m", "pip", "install", *offline, "--no-compile", package, cwd=tmp_path)
    shutil.rmtree(source / "stressdoc")

    where = run(python, "-c", "import stressdoc; print(stressdoc.__file__)", cwd=tmp_path)
    assert where.startswith(paths["purelib"])
    run(command, "new", "x", cwd=tmp_path)
    run(command, "build", "x", cwd=tmp_path)
    assert "+0.39" in pdf_text(tmp_path / "x/x.pdf")
    assert run(command, "check", ROOT / "reports/wing-splice", "--strict", cwd=tmp_path)


def installed(folder, module):
    """The environment in which `module` is an installed package of solvers."""
    files = {
        "company.py": module,
        "company-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: company\nVersion: 1\n",
        "company-1.dist-info/entry_points.txt": "[stressdoc.solvers]\nrods = company:tie_rod\n",
    }
    return {"PYTHONPATH": str(write(folder / "site", files))}


def test_a_company_s_solver_prints_its_working_and_source(tmp_path):
    env = installed(tmp_path, COMPANY)
    path = note(tmp_path, calc("R = tie_rod([10, 20] mm, F=400 MPa)"))
    found = json.loads(cli("build", path, "--json", env=env).stdout)
    assert found["values"]["n.R.P_allow"]["value"] == pytest.approx([31415.93, 125663.7])
    text = pdf_text(tmp_path / "n.pdf")
    assert all(part in text for part in ("tie_rod, version 3", "31420", "Example stress manual"))
    assert "A round bar in tension." in cli("methods", "tie_rod", env=env).stdout
    done = cli("check", note(tmp_path, calc("R = tie_rod(d=1 mm, F=400 MPa)")), env=env)
    assert (done.returncode, "at least 2 mm" in done.stderr) == (2, True)


def test_a_broken_package_stops_only_the_reports_that_need_it(tmp_path):
    env = installed(tmp_path, "raise ImportError('no licence')")
    assert cli("check", ROOT / "reports/lug-fitting", env=env).returncode == 0
    done = cli("check", note(tmp_path, calc("R = tie_rod(d=1 mm)")), env=env)
    assert (done.returncode, "no licence" in done.stderr) == (2, True)
