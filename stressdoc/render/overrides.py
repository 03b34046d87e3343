"""A report's own stylesheet, logo and cover, made safe: they run no code and fetch nothing."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from typing import Any
from xml.etree.ElementTree import Element

from stressdoc.diagnostics import Diagnostics, InputError, Span
from stressdoc.render.fonts import data_url
from stressdoc.source.blocks import MAX_NESTING
from stressdoc.source.folder import MEGABYTE, Folder
from stressdoc.source.images import Picture, read_picture
from stressdoc.source.sections import Source

_FONT_FILES = (".ttf", ".otf", ".woff", ".woff2")
_TAG_NAMES = (
    "b br caption col colgroup dd div dl dt em footer h1 h2 h3 h4 header hr i img li ol p section "
    "small span strong sub sup table tbody td tfoot th thead tr u ul"
)
_TAGS = frozenset(_TAG_NAMES.split())
_ATTRIBUTES = frozenset({"alt", "class", "colspan", "rowspan", "src", "style"})
_FILTERS = frozenset(
    {"upper", "lower", "title", "capitalize", "default", "length", "first", "last"}
)


@dataclass(frozen=True)
class Overrides:
    stylesheet: str = ""
    logo: Picture | None = None
    cover: str = ""
    """The template's source. It has been checked, but not yet filled."""


def read_overrides(source: Source, found: Diagnostics) -> Overrides:
    settings, folder = source.settings, source.folder
    stylesheet, logo, cover = "", None, ""
    if settings.stylesheet:
        with found.catching(source.setting_span("stylesheet")):
            name = folder.name(settings.stylesheet)
            stylesheet = _inline_urls(folder.text(name, MEGABYTE), name, folder)
    if settings.logo:
        with found.catching(source.setting_span("logo")):
            logo = read_picture(folder, settings.logo)
    if settings.cover:
        with found.catching(source.setting_span("cover")):
            name = folder.name(settings.cover)
            _check_template(folder.text(name, MEGABYTE), name)
            cover = folder.text(name)
    return Overrides(stylesheet, logo, cover)


def fill_cover(source: Source, template: str, values: dict[str, Any]) -> str:
    """The report's cover as HTML. `values` must hold plain data only."""
    import tinyhtml5
    from jinja2 import StrictUndefined, TemplateError
    from jinja2.sandbox import ImmutableSandboxedEnvironment

    name = source.folder.name(source.settings.cover)
    sandbox = ImmutableSandboxedEnvironment(autoescape=True, undefined=StrictUndefined)
    sandbox.globals.clear()
    html = ""
    try:
        for piece in sandbox.from_string(template).generate(values):
            html += str(piece)  # added as Markup, a piece would escape all that came before it
            if len(html) > 100 * MEGABYTE:
                raise TemplateError("it grows without bound")
    except (TemplateError, TypeError) as error:
        hint = f"a cover can use: {', '.join(values)}"
        raise InputError("template", f"cannot fill the cover: {error}", hint, Span(name)) from None
    body = tinyhtml5.parse(f"<body>{html}", namespace_html_elements=False).find("body")
    try:
        return "".join(_safe_html(body, name, source.folder, 0))
    except InputError as error:
        error.span = error.span or Span(name)
        raise


def _check_template(text: str, name: str) -> None:
    """Only values, tests and shallow loops. Calls and arithmetic could hang even a sandbox."""
    from jinja2 import Environment, TemplateSyntaxError, nodes

    allowed = (
        *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Const, nodes.Getattr, nodes.Getitem),
        *(nodes.If, nodes.CondExpr, nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not),
        *(nodes.For, nodes.Filter),
    )
    hint = "a cover holds values such as {{ title }}, {% if %}, and {% for %} over a list"
    try:
        parsed = Environment().parse(text)
    except (TemplateSyntaxError, RecursionError) as error:
        span = Span(name, getattr(error, "lineno", 1))
        raise InputError("template", f"the cover is not valid: {error}", hint, span) from None
    for node in parsed.find_all(nodes.Node):
        if (
            not isinstance(node, allowed)
            or (isinstance(node, nodes.Filter) and node.name not in _FILTERS)
            or (isinstance(node, nodes.Getattr) and node.attr.startswith("_"))
            or (
                isinstance(node, nodes.For)
                and (node.find(nodes.For) or not isinstance(node.iter, nodes.Name))
            )
        ):
            raise InputError(
                "template", "a cover cannot do this", hint, Span(name, node.lineno or 1)
            )


def _safe_html(element: Element, name: str, folder: Folder, depth: int) -> Iterator[str]:
    if depth > MAX_NESTING:
        raise InputError("too-deep", f"the cover nests past {MAX_NESTING} levels", "flatten it")
    yield escape(element.text or "")
    for child in element:
        if isinstance(child.tag, str):
            if odd := {child.tag} - _TAGS or set(child.attrib) - _ATTRIBUTES:
                hint = "a cover is text, tables and images; its styles go in the stylesheet"
                raise InputError("template", f"a cover cannot hold `{min(odd)}`", hint)
            attributes = dict(child.attrib)
            if "src" in attributes:
                attributes["src"] = _embedded(attributes["src"], name, folder)
            if "style" in attributes:
                attributes["style"] = _inline_urls(attributes["style"], name, folder)
            listed = "".join(f' {key}="{escape(value)}"' for key, value in attributes.items())
            yield f"<{child.tag}{listed}>"
            yield from _safe_html(child, name, folder, depth + 1)
            yield "" if child.tag in ("br", "col", "hr", "img") else f"</{child.tag}>"
        yield escape(child.tail or "")


def _embedded(address: str, name: str, folder: Folder) -> str:
    """A file of the report as a data URL. Its path starts beside `name`, or at the folder."""
    if re.match(r"data:(image|font)/", address):
        return address
    beside = posixpath.join(posixpath.dirname(name), address)
    path = beside if folder.exists(beside) else address
    if path.lower().endswith(_FONT_FILES):
        return data_url(f"font/{path.lower().rpartition('.')[2]}", folder.read(path, 50 * MEGABYTE))
    picture = read_picture(folder, path)
    return data_url(picture.media_type, picture.content)


def _inline_urls(css: str, name: str, folder: Folder) -> str:
    import tinycss2
    from tinycss2 import ast

    def visit(tokens: list[Any], depth: int) -> None:
        for at, token in enumerate(tokens):
            span = Span(name, token.source_line, token.source_column)
            word = getattr(token, "lower_name", None) or (
                token.type == "at-keyword" and token.lower_value
            )
            if word in ("import", "image-set", "-webkit-image-set", "image", "src"):
                message = f"`{word}` would load another file"
                raise InputError(
                    "outside-folder", message, "put all rules in one file, and use url(…)", span
                )
            if token.type == "error" or depth > MAX_NESTING:
                raise InputError(
                    "template", "this is not valid CSS", "check its quotes and brackets", span
                )
            if token.type == "url" or word == "url":
                strings = (
                    part.value for part in getattr(token, "arguments", ()) if part.type == "string"
                )
                try:
                    url = _embedded(next(strings, getattr(token, "value", "")), name, folder)
                except InputError as error:
                    error.span = span
                    raise
                tokens[at] = ast.URLToken(
                    0, 0, url, f'url("{tinycss2.serializer.serialize_string_value(url)}")'
                )
            else:
                visit(getattr(token, "content", None) or getattr(token, "arguments", []), depth + 1)

    tokens = tinycss2.parse_component_value_list(css, skip_comments=True)
    visit(tokens, 0)
    # Inside a web page, "</style>" in a string would end the stylesheet.
    return str(tinycss2.serialize(tokens)).replace("<", "\\3c ")
