"""Compares all that a reader of two PDFs would see. How the files are written plays no part."""

import zlib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from pikepdf import Array, Dictionary, Name, Object, Pdf, Stream

_Pair = tuple[tuple[int, int], tuple[int, int]]
_PAGE_PARTS = {
    "/Contents": "text or drawing",
    "/Resources": "equations, fonts or images",
    "/Annots": "links or annotations",
    **dict.fromkeys(("/MediaBox", "/CropBox", "/Rotate", "/UserUnit"), "size or orientation"),
}
# Signing adds or rewrites these, and none of them draws anything. Pages and names come apart.
_UNSEEN = {"/AcroForm", "/DSS", "/Perms", "/Extensions", "/Version", "/Metadata", "/AF"}
_STORAGE = {"/Length", "/Filter", "/DL"}


def page_differences(given: Pdf, rebuilt: Pdf) -> Iterator[str]:
    """`rebuilt` is trusted, and bounds the work that `given` can cause."""
    comparer = _Comparer(given, rebuilt)
    counts = len(given.pages), len(rebuilt.pages)
    if counts[0] != counts[1] or given.Root.Pages.get("/Count") != counts[1]:
        yield f"the PDF has {counts[0]} pages, but its sources give {counts[1]}"
    for number, (page, proper) in enumerate(zip(given.pages, rebuilt.pages, strict=False), 1):
        parts: dict[str, None] = {}
        for key in sorted({*page.obj.keys(), *proper.obj.keys()} - {"/Parent"}):
            ours, theirs = page.obj.get(key), proper.obj.get(key)
            if key == "/Annots":
                ours, theirs = _visible(ours), _visible(theirs)
            if not comparer.same(ours, theirs):
                parts[_PAGE_PARTS.get(key, f"{key} entry")] = None
        if parts:
            yield f"page {number} (numbered {proper.label}) differs in its {'; '.join(parts)}"
    entries, proper_entries = _catalogue(given), _catalogue(rebuilt)
    for key in sorted({*entries, *proper_entries}):
        if not comparer.same(entries.get(key), proper_entries.get(key)):
            yield f"the document's {key} entry differs"


def _catalogue(pdf: Pdf) -> dict[str, Any]:
    entries: dict[str, Any] = {key: value for key, value in pdf.Root.items() if key not in _UNSEEN}
    del entries["/Pages"]
    entries |= {f"/Names{key}": value for key, value in entries.pop("/Names").items()}
    del entries["/Names/EmbeddedFiles"]
    form = pdf.Root.get("/AcroForm")
    if isinstance(form, Dictionary) and "/XFA" in form:  # some readers show it instead of pages
        entries["/AcroForm/XFA"] = form["/XFA"]
    return entries


def _visible(annotations: Any) -> Any:
    if annotations is None or isinstance(annotations, Array):
        return [entry for entry in annotations or () if not _is_unseen_signature(entry)]
    return annotations


def _is_unseen_signature(entry: Any) -> bool:
    """A signature that has an area could cover a number with anything at all."""
    if not isinstance(entry, Dictionary) or entry.get("/Subtype") != Name.Widget:
        return False
    parent = entry.get("/Parent")
    kind = entry.get("/FT", parent.get("/FT") if isinstance(parent, Dictionary) else None)
    area = entry.get("/Rect")
    if kind != Name.Sig or not isinstance(area, Array) or len(area) != 4:
        return False
    is_point = area[0] == area[2] and area[1] == area[3]
    return bool(is_point) and "/A" not in entry and "/AA" not in entry


class _Comparer:
    def __init__(self, given: Pdf, rebuilt: Pdf) -> None:
        self._pages = [
            {page.obj.objgen: at for at, page in enumerate(pdf.pages)} for pdf in (given, rebuilt)
        ]
        self._equal: set[_Pair] = set()

    def same(self, given: Any, rebuilt: Any) -> bool:
        """A loop, not recursion: bookmarks are a linked list."""
        pending, seen = [(given, rebuilt)], set()
        while pending:
            ours, theirs = pending.pop()
            if all(isinstance(side, Object) and side.is_indirect for side in (ours, theirs)):
                pair = ours.objgen, theirs.objgen
                if pair[1] in self._pages[1]:
                    if self._pages[0].get(pair[0]) != self._pages[1][pair[1]]:
                        return False
                    continue
                if pair in seen or pair in self._equal:
                    continue
                seen.add(pair)
            if (inner := _parts(ours, theirs)) is None:
                return False
            pending += inner
        self._equal |= seen
        return True


def _parts(ours: Any, theirs: Any) -> list[tuple[Any, Any]] | None:
    """The pairs inside two objects that are alike on the surface. None where they are not."""
    if isinstance(theirs, Stream | Dictionary):
        is_stream = isinstance(theirs, Stream)
        if not isinstance(ours, Stream if is_stream else Dictionary):
            return None
        if is_stream and not _same_data(ours, theirs):
            return None
        keys = {*ours.keys(), *theirs.keys()} - (_STORAGE if is_stream else set())
        return [(ours.get(key), theirs.get(key)) for key in keys]
    if isinstance(theirs, Array | list):
        is_alike = isinstance(ours, Array | list) and len(ours) == len(theirs)
        return list(zip(ours, theirs, strict=True)) if is_alike else None
    if isinstance(theirs, int | Decimal) and not isinstance(theirs, bool):
        return [] if type(ours) in (int, Decimal) and ours == theirs else None
    is_alike = all(isinstance(ours, kind) == isinstance(theirs, kind) for kind in (Name, bool))
    return [] if is_alike and ours == theirs else None


def _same_data(ours: Any, theirs: Any) -> bool:
    filters = ours.get("/Filter"), theirs.get("/Filter")
    given, proper = ours.read_raw_bytes(), theirs.read_raw_bytes()
    if given == proper and filters[0] == filters[1]:
        return True
    if any(kind is not None and kind != Name.FlateDecode for kind in filters):
        return False
    proper = zlib.decompress(proper) if filters[1] is not None else proper
    try:
        if filters[0] is not None:
            given = zlib.decompressobj().decompress(given, len(proper) + 1)
    except zlib.error:
        return False
    return bool(given == proper)
