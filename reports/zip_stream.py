"""Writes a ZIP file as a stream, so that a download starts at once and memory stays flat."""

from collections.abc import Iterable, Iterator
from io import RawIOBase
from typing import TYPE_CHECKING
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

Member = tuple[str, bytes | Iterable[bytes]]


class _Outlet(RawIOBase):
    """Cannot seek, so sizes are written after each member instead of before it."""

    def __init__(self) -> None:
        self._written = bytearray()

    def write(self, data: "ReadableBuffer") -> int:
        self._written += data
        return memoryview(data).nbytes

    def taken(self) -> Iterator[bytes]:
        if self._written:
            chunk, self._written = bytes(self._written), bytearray()
            yield chunk


def stream_zip(members: Iterable[Member], *, huge: bool = False) -> Iterator[bytes]:
    """`huge` lets a streamed member pass 2 GB. Spreadsheet programs refuse a file that is written so."""
    outlet = _Outlet()
    with ZipFile(outlet, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        for name, content in members:
            if isinstance(content, bytes):
                # A PDF is packed already.
                archive.writestr(name, content, ZIP_STORED if name.endswith(".pdf") else None)
            else:
                with archive.open(name, "w", force_zip64=huge) as member:
                    for chunk in content:
                        member.write(chunk)
                        yield from outlet.taken()
            yield from outlet.taken()
    yield from outlet.taken()
