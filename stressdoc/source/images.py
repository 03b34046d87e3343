"""Reads a figure, and refuses one that is damaged or reaches outside itself."""

import io
import re
import warnings
from dataclasses import dataclass
from functools import cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from stressdoc.diagnostics import InputError
from stressdoc.source.blocks import MAX_NESTING
from stressdoc.source.folder import MEGABYTE, Folder

SVG = "image/svg+xml"
_RASTER_FORMATS = ("PNG", "JPEG", "GIF", "WEBP")
_MAX_SVG_ELEMENTS = 500_000
_EMBEDDED = re.compile(r"\s*(#|data:image/(png|jpe?g|gif);)")
_OUTSIDE = re.compile(r"""@import|url\(\s*+["']?+\s*+(?!#|data:)|\\""", re.IGNORECASE)
_EXPORT_AGAIN = "export the figure again as PNG, JPEG or plain SVG"


@dataclass(frozen=True)
class Picture:
    name: str
    media_type: str
    content: bytes


def read_picture(folder: Folder, path: str) -> Picture:
    name = folder.name(path)
    content = folder.read(name, 50 * MEGABYTE)
    if name.lower().endswith(".svg"):
        return Picture(name, SVG, _plain_svg(content, name))
    from PIL import Image, ImageFile, ImageOps

    # Importing WeasyPrint turns this on, and half an image would then print as if it were whole.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            with Image.open(io.BytesIO(content), formats=_RASTER_FORMATS) as image:
                image.load()
                kind = "jpeg" if image.format == "MPO" else str(image.format).lower()
                if image.mode == "CMYK":  # PDF/A allows only the colours of the PDF's sRGB profile
                    upright = ImageOps.exif_transpose(image).convert("RGB")
                    upright.save(converted := io.BytesIO(), "PNG")
                    kind, content = "png", converted.getvalue()
    except Exception:  # Pillow's decoders raise many types
        message = f"`{name}` is damaged, too large, or not a PNG, JPEG, GIF, WebP or SVG image"
        raise InputError("bad-image", message, _EXPORT_AGAIN) from None
    return Picture(name, f"image/{kind}", content)


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def _plain_svg(content: bytes, name: str) -> bytes:
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(
            "bad-image", f"`{name}` is not valid SVG: {error}", _EXPORT_AGAIN
        ) from None
    if local_name(root.tag) != "svg":
        raise InputError("bad-image", f"`{name}` is not an SVG image", _EXPORT_AGAIN)
    for element in root.iter():
        if local_name(element.tag) == "switch":  # diagram editors put plain text beside their HTML
            element[:] = [child for child in element if local_name(child.tag) != "foreignObject"]
        _check_element(element, name)
    _check_size(root, name)
    return ElementTree.tostring(root)


def _check_element(element: Element, name: str) -> None:
    tag = local_name(element.tag)
    if tag in ("script", "foreignObject", "flowRoot"):
        message = f"`{name}` holds a <{tag}> element, which cannot be printed"
        raise InputError("bad-image", message, _EXPORT_AGAIN)
    styles = [element.text or ""] if tag == "style" else []
    for key, value in list(element.attrib.items()):
        if local_name(key) == "href" and tag == "a":
            del element.attrib[key]
        elif local_name(key) == "href" and not _EMBEDDED.match(value):
            styles.append("@import")
        elif "}" not in key:  # editors keep file paths in attributes of their own namespaces
            styles.append(value if key == "style" else value.replace("\\", ""))
    if any(_OUTSIDE.search(style) for style in styles):
        message = f"`{name}` refers to another file or to the network"
        raise InputError("outside-folder", message, "embed what it links to, and save it again")


def _check_size(root: Element, name: str) -> None:
    """<use> lets a small file stand for billions of shapes, or for itself."""
    by_id = {f"#{element.get('id')}": element for element in root.iter()}
    too_large = InputError("too-large", f"`{name}` has too many or too deep parts", _EXPORT_AGAIN)

    @cache
    def count(element: Element, depth: int) -> int:
        if depth > MAX_NESTING:
            raise too_large
        links = (value.strip() for key, value in element.items() if local_name(key) == "href")
        parts = [*element, *(by_id[link] for link in links if link in by_id)]
        return 1 + sum([count(part, depth + 1) for part in parts])

    if count(root, 0) > _MAX_SVG_ELEMENTS:
        raise too_large
