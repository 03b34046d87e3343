import http.client
import json
import re
import shutil
import socket
import subprocess
import sys
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import stressdoc
from tests.helpers import ROOT, SKETCH, TOML, calc, cli, note, write

FILLER = "".join(f"Paragraph {count}.\n\n" for count in range(60))
REPORT = {
    "report.toml": TOML + '[references.loads]\ntitle = "Wing loads"\n',
    "secret.txt": "not part of the report",
    "sketch.svg": SKETCH,
    "sections/50-strap.md": f"# Strap\n\n![It](sketch.svg)\n\n{FILLER}"
    + calc("""
        A = 50 mm^2
        f = data.P / A
        MS = margin(400 MPa, f, mode="<img src=x onerror=alert(1)>")
        """)
    + f"The stress is {{{{ f }}}}.\n\n{FILLER}",
    "sections/90-data.md": "# Appendix: Data\n\n" + calc("P = 10 kN  # Load [@loads, table 3]"),
}
expect.set_options(timeout=60_000)


@contextmanager
def serving(path):
    command = [sys.executable, "-m", "stressdoc", "serve", path, "--no-open"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            server.url = server.stdout.readline().split()[-1]
            yield server
        finally:
            server.kill()


def edit(path, old, new):
    """Save as editors do: write another file, and move it into place."""
    text = path.read_text()
    assert old in text
    (draft := path.with_name(".draft")).write_text(text.replace(old, new, 1))
    draft.replace(path)


@contextmanager
def answer(url, path, **headers):
    with closing(http.client.HTTPConnection(urlsplit(url).netloc, timeout=60)) as connection:
        connection.request("GET", path, headers=headers)
        yield connection.getresponse()


def status(url, path, **headers):
    with answer(url, path, **headers) as response:
        return response.status


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as driver, driver.chromium.launch(executable_path=program) as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    with browser.new_page(viewport={"width": 1300, "height": 800}) as tab:
        tab.requests, faults = [], []
        tab.on("request", lambda request: tab.requests.append(request.url))
        tab.on("pageerror", lambda fault: faults.append(fault))
        tab.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())
        yield tab
        assert not faults


def test_a_session_in_the_browser(tmp_path, page):
    strap, data = (write(tmp_path, REPORT) / name for name in list(REPORT)[-2:])
    margins, card, errors = map(page.locator, ("#margins", "#card", "#errors"))
    formula = page.locator('[id="value-strap.f"]')
    with serving(tmp_path) as server:
        page.goto(server.url)
        expect(margins).to_contain_text("+1.00")
        expect(margins).to_contain_text("<img src=x onerror=alert(1)>")
        expect(page.locator("#sign-off tr", has_text="strap")).to_have_text(
            re.compile("(missing){3}")
        )

        page.locator("a.value").click()
        expect(card).to_contain_text("strap.f = 200.0 MPa")
        assert re.search(
            r"Comes from.*strap.A.*Wing loads, table 3.*Feeds.*strap.MS", card.inner_text(), re.S
        )
        top = formula.bounding_box()["y"]
        assert page.evaluate("scrollY") > 1000

        edit(data, "10 kN", "25 kN")
        expect(formula).to_contain_text("500.0")
        expect(margins).to_contain_text("−0.20 ◀ FAILS")
        expect(card).to_contain_text("strap.f = 500.0 MPa")
        edit(strap, "Paragraph 1.", "More words.\n\n" * 9)
        expect(page.locator("main")).to_contain_text("More words")
        expect(page.locator(".pending")).to_have_count(0)
        assert formula.bounding_box()["y"] == pytest.approx(top, abs=2)

        edit(strap, "data.P / A", "data.P + A")
        expect(errors).to_contain_text("sections/50-strap.md:")
        expect(errors).to_contain_text("f = data.P + A")
        expect(errors).to_be_in_viewport()
        expect(page.locator(".part.pending", has=formula)).to_contain_text("500.0")
        edit(strap, "data.P + A", "data.P / A / 2")
        expect(formula).to_contain_text("250.0")
        expect(errors).to_be_empty()

        write(tmp_path, {"sections/40-rib.md": "# Rib\n"})
        expect(page.locator("main h2", has_text="Strap")).to_contain_text("5.2")
        (tmp_path / "sections/40-rib.md").unlink()
        expect(page.locator("main h2", has_text="Rib")).to_have_count(0)
        assert all(url.startswith((server.url, "data:")) for url in page.requests)
    expect(page.locator("#stopped")).to_be_visible()


def test_the_html_file_shows_maths_and_loads_nothing(tmp_path, page):
    output = stressdoc.build(ROOT / "reports/lug-fitting", tmp_path / "lug.html").output
    page.goto(output.as_uri())
    top, bottom = (part.bounding_box() for part in page.locator("mfrac").first.locator("> *").all())
    assert top["y"] + top["height"] <= bottom["y"]
    links = "[...document.querySelectorAll('a')].map(a => a.getAttribute('href').slice(1))"
    assert page.evaluate(f"{links}.filter(id => !document.getElementById(id))") == []
    lines = "[...document.querySelectorAll('.line')]"
    assert page.evaluate(f"{lines}.filter(line => line.scrollWidth > line.clientWidth + 1)") == []
    assert [url for url in page.requests if not url.startswith("data:")] == [output.as_uri()]


def test_only_the_report_is_served_and_only_under_its_own_name(tmp_path):
    with serving(write(tmp_path, REPORT)) as server:
        address = urlsplit(server.url)
        assert address.hostname == "127.0.0.1"
        assert status(server.url, "/", Host=f"localhost:{address.port}") == 200
        for path in ("/secret.txt", "/report.toml", "/../secret.txt", "/fonts/../../secret.txt"):
            assert status(server.url, path) == 404
        for host in ("example.test", f"example.test:{address.port}", "127.0.0.1:1", ""):
            assert {status(server.url, path, Host=host) for path in ("/", "/events")} == {403}
        taken = cli("serve", tmp_path, "--no-open", "--port", address.port)
        assert (taken.returncode, "--port" in taken.stderr) == (2, True)
        if sys.platform == "linux":  # a server on every address would hold this one too
            with socket.socket() as other:
                other.bind(("127.0.0.2", address.port))


def test_a_note_that_starts_with_an_error_follows_its_data(tmp_path):
    path = note(tmp_path, "# Note\n" + calc('x = max(table("data/a.csv").P)'), {"data/b": ""})
    with serving(path) as server, answer(server.url, "/events") as events:
        updates = (json.loads(line[5:]) for line in events if line.startswith(b"data:"))
        assert "does not exist" in next(updates)["regions"]["errors"]
        for load in ("1234", "4321"):
            write(tmp_path, {"data/a.csv": f"case,P [N]\nup,{load}\n"})
            assert any(load in update["regions"].get("part note", "") for update in updates)


def test_a_path_that_is_no_report_is_refused(tmp_path):
    done = cli("serve", tmp_path / "nothing", "--no-open")
    assert (done.returncode, "stressdoc new" in done.stderr) == (2, True)
