"""A stranger's report runs no code, reads nothing outside its folder, and meets firm limits."""

import io
import socket

import pytest
from PIL import Image

import stressdoc
from tests.helpers import (
    SKETCH,
    built_html,
    built_text,
    calc,
    check,
    error,
    note,
    problems,
    report,
    words,
    write,
)


@pytest.fixture
def url():
    """The address of a server of our own. The test fails if anything connects to it."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/x.png"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.fixture
def outside(tmp_path):
    """Sound files beside the report's folder, and links to them inside it."""
    files = {"s.svg": SKETCH, "t.csv": "a\n1\n", "s.md": "# S", "s.css": "p {}", "c.html": "<p>"}
    write(tmp_path / "outside", files)
    (tmp_path / "report").mkdir()
    try:
        (tmp_path / "report/link").symlink_to(tmp_path / "outside")
    except OSError:
        pytest.skip("this system allows no symbolic links")
    return tmp_path / "outside"


def refusals(folder, text="", settings="", files=None, output="out.pdf"):
    results = stressdoc.build(
        report(folder, {"a": f"# A\n{text}"}, settings, files), folder / output
    )
    assert not (folder / output).exists()
    return [refusal.code for refusal in problems(results)]


def svg(body):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<svg {spaces} width="80" height="40">{body}</svg>'


@pytest.mark.parametrize(
    "way", ["../outside", "x/../../outside", "..\\outside", "link", "{path}", "{file}", "{url}"]
)
@pytest.mark.parametrize(
    ("text", "settings", "files"),
    [
        ("![x](WAY/s.svg)", "", {}),
        (calc('t = table("WAY/t.csv")'), "", {}),
        ("", "logo = 'WAY/s.svg'", {}),
        ("", "stylesheet = 'WAY/s.css'", {}),
        ("", "cover = 'WAY/c.html'", {}),
        ("", "cover = 'c.html'", {"c.html": '<img src="WAY/s.svg">'}),
        ("", "stylesheet = 's.css'", {"s.css": 'p { background: url("WAY/s.svg") }'}),
    ],
)
def test_nothing_outside_the_folder_is_read(outside, url, way, text, settings, files):
    way = way.format(path=outside.as_posix(), file=outside.as_uri(), url=url)
    text = text.replace("](WAY", "](../WAY") if way.startswith("..") else text  # from sections/
    text, settings = text.replace("WAY", way), settings.replace("WAY", way)
    files = {name: body.replace("WAY", way.replace("\\", "/")) for name, body in files.items()}
    folder = outside.parent / "report"
    assert refusals(folder, text, settings, files) == ["outside-folder"]


def test_a_section_may_not_be_a_link_to_the_outside(outside):
    folder = report(outside.parent / "report", {"a": "# A"})
    (folder / "sections/b.md").symlink_to(outside / "s.md")
    assert [d.code for d in problems(stressdoc.check(folder))] == ["outside-folder"]


@pytest.mark.parametrize(
    "body",
    [
        '<image href="URL"/>',
        '<image xlink:href="../outside/s.svg"/>',
        '<use href="URL#a"/>',
        '<rect fill="url(URL)"/>',
        "<rect style=\"fill: URL( 'URL' )\"/>".replace("URL(", "Url("),
        '<rect style="fill: \\75rl(URL)"/>',
        '<style>@import "URL";</style>',
        '<image href="data:image/svg+xml;base64,AAAA"/>',
        "<script>1</script>",
        '<foreignObject><img src="URL"/></foreignObject>',
    ],
)
def test_an_svg_reaches_nothing(tmp_path, url, body):
    files = {"s.svg": svg(body.replace("URL", url))}
    assert refusals(tmp_path, "![x](s.svg)", "", files) in (["outside-folder"], ["bad-image"])


def test_an_svg_s_entities_read_no_file(outside):
    doctype = f'<!DOCTYPE svg [<!ENTITY e SYSTEM "{(outside / "s.md").as_uri()}">]>'
    files = {"s.svg": doctype + svg("<text>&e;</text>")}
    assert refusals(outside.parent / "report", "![x](s.svg)", "", files) == ["bad-image"]


@pytest.mark.parametrize(
    "css",
    [
        '@import "URL";',
        "@\\69mport url(URL);",
        "p { background: \\75rl(URL) }",
        'p { background: image-set("URL" 1x) }',
        "@font-face { font-family: own-a; src: url(URL) }",
        "@media print { p { --a: url(URL); background: var(--a) } }",
    ],
)
def test_a_stylesheet_reaches_nothing(tmp_path, url, css):
    files = {"s.css": css.replace("URL", url)}
    assert refusals(tmp_path, "", 'stylesheet = "s.css"', files) == ["outside-folder"]


def test_addresses_in_a_report_are_printed_and_never_fetched(tmp_path, url):
    text = f'# A\n<img src="{url}"> <link rel="stylesheet" href="{url}"> [a]({url})\n\n![x](s.svg)'
    drawing = f'<?xml-stylesheet href="{url}"?>' + svg(f'<a href="{url}"><rect width="9"/></a>')
    settings = f'[references.r]\ntitle = "R"\nurl = "{url}"'
    folder = report(tmp_path, {"a": text}, settings, {"s.svg": drawing})
    assert '<img src="http' in built_text(folder)
    page = built_html(folder)
    assert not {"script", "link", "iframe"} & {element.tag for element in page.iter()}
    assert all(image.get("src").startswith("data:") for image in page.iter("img"))


def test_text_stays_text_in_maths(tmp_path):
    text = '") #read("n.md") $ \\ <b>'
    path = note(tmp_path, calc(f"x = '{text}' == 'a'") + '$\\text{#read("n.md")} \\# "1"$')
    assert built_text(path).count('#read("n.md")') == 2
    assert text in words(built_html(path))


def test_python_beside_a_report_is_never_run(tmp_path):
    marker = tmp_path / "ran"
    code = f"open({str(marker)!r}, 'w').close()"
    files = dict.fromkeys(("solvers.py", "sitecustomize.py", "helper.py"), code)
    text = f"```python\n{code}\n```\n{calc('x = helper.f(1)')}"
    assert refusals(tmp_path, text, "", files) == ["unknown-function"]
    assert not marker.exists()


def png():
    image = io.BytesIO()
    Image.effect_noise((40, 40), 50).save(image, "PNG")
    return image.getvalue()


@pytest.mark.parametrize("output", ["out.pdf", "out.html"])
@pytest.mark.parametrize(
    ("name", "files", "code"),
    [
        ("a.png", {}, "missing-file"),
        ("a.png", {"A.png": png()}, "missing-file"),
        ("a.png", {"a.png": png()[:300]}, "bad-image"),
        ("a.png", {"a.png": b""}, "bad-image"),
        ("a.svg", {"a.svg": SKETCH[:-9]}, "bad-image"),
        ("a.svg", {"a.svg": svg('<g id="a"><use href="#a"/></g>')}, "too-large"),
        ("a.svg", {"a.svg": svg("<text>\U00013000</text>")}, "missing-glyph"),
    ],
)
def test_an_image_is_never_a_blank(tmp_path, name, files, code, output):
    assert refusals(tmp_path, f"![x]({name})", "", files, output) == [code]


@pytest.mark.parametrize(
    "wrap", ["({})", "-{}", "abs({})", "1^{}", "{} / 1", "1 if false else {}", "max([{}])"]
)
def test_nesting_is_limited_to_100_levels(tmp_path, wrap):
    def nested(levels):
        before, after = wrap.split("{}")
        levels //= 1 + ("[" in wrap)
        return f"a = 1\nx = {before * levels}a{after * levels}"

    assert "= 1.000" in built_text(note(tmp_path, calc(nested(100))))
    assert error(nested(102)).code == error(nested(20_000)).code == "too-deep"


@pytest.mark.parametrize(
    "text", ["> " * 101 + "x", "- " * 101 + "x", ">" * 50_000, "[a](" * 50_000], ids=len
)
def test_markdown_nesting_is_limited(tmp_path, text):
    assert refusals(tmp_path, text) == ["too-deep"]


def test_functions_that_would_take_for_ever_are_refused():
    lines = [f"f{at + 1}(x) = f{at}(x) + f{at}(x)" for at in range(60)]
    assert error("\n".join(["f0(x) = x", *lines, "y = f60(1)"])).code == "too-deep"


def test_a_markdown_file_past_20_mb_is_refused(tmp_path):
    assert refusals(tmp_path, "x" * 20_000_000) == ["too-large"]


def test_a_table_past_5_million_cells_is_refused():
    rows = ",".join(f"c{at}" for at in range(100)) + "\n" + ("1," * 99 + "1\n") * 50_001
    assert error('t = table("t.csv")', {"t.csv": rows}).code == "too-large"


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("9^9^9^9", "overflow"),
        ("1e308 * 10", "overflow"),
        ("1e999", "overflow"),
        ("1e-999", "overflow"),
        ("exp(1000)", "overflow"),
        ("1e308 km -> mm", "overflow"),
        ("(1 mm)^1e9", "overflow"),
        ("sum([1e308, 1e308])", "overflow"),
        ("1 / 0", "division-by-zero"),
        ("0^-1", "division-by-zero"),
        ("1 N / (0.1 mm + 0.2 mm - 0.3 mm)", "division-by-zero"),
        ("sqrt(-1)", "complex-result"),
        ("(-8)^(1/3)", "complex-result"),
        ("ln(0)", "domain"),
        ("asin(2)", "domain"),
        ("tan(90 deg)", "domain"),
        ("atan2(0, 0)", "domain"),
    ],
)
def test_a_result_that_is_no_number_is_refused(formula, code):
    assert error(f"x = {formula}").code == code
    assert "n.x" not in check(f"x = {formula}").values
