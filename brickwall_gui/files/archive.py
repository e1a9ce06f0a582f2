"""The zip around a project: telling truncated from damaged from foreign, and bounding what it unpacks."""

import struct
import zipfile
import zlib
from io import BytesIO
from typing import BinaryIO

from brickwall_gui.errors import BadInput
from brickwall_gui.files.reading import check_length
from brickwall_gui.limits import MAX_UNPACKED_BYTES, MIB

MANIFEST = "brickwall.json"  # the first member, so its name is the file's signature

_ENTRY = b"PK\x03\x04"
_NAME_OFFSET = 30
_END, _END_64 = b"PK\x05\x06", b"PK\x06\x07"
_END_LENGTH, _END_64_LENGTH = 22, 20
_MOST_DIRECTORY_BYTES = 1 << 16
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError, struct.error)


def pack(members: dict[str, bytes]) -> bytes:
    """The same members always give the same bytes."""
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data)
    return buffer.getvalue()


class Archive:
    """Members are only ever read into memory by name; no name becomes a path."""

    def __init__(self, file: BinaryIO, source: str) -> None:
        self.source = source
        head = file.read(_NAME_OFFSET + len(MANIFEST))
        if not head:
            raise BadInput(f"{source}: truncated: the file is empty")
        self._signed = _ENTRY.startswith(head[:4]) and MANIFEST.encode().startswith(head[_NAME_OFFSET:])
        self._check_directory(file)
        try:
            self._zip = zipfile.ZipFile(file)
        except _ZIP_ERRORS:
            raise self._unusable("its list of contents cannot be read") from None
        if MANIFEST not in self._zip.namelist():
            raise self._unusable(f"{MANIFEST} is missing")
        if sum(entry.file_size for entry in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise BadInput(f"{source}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // MIB} MiB")

    def read(self, name: str, limit: int = MAX_UNPACKED_BYTES) -> bytes:
        if name not in self._zip.namelist():
            raise self.damaged(f"{name} is missing")
        entry = self._zip.getinfo(name)
        check_length(f"{self.source}: {name}", entry.file_size, limit)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.damaged(f"{name} is packed in an unknown way")
        try:
            with self._zip.open(entry) as member:
                # A bounded read inflates no more than the entry declares, whatever its stream holds.
                return member.read(entry.file_size + 1)
        except _ZIP_ERRORS:
            raise self.damaged(f"{name} cannot be unpacked") from None

    def damaged(self, why: str) -> BadInput:
        return BadInput(f"{self.source}: damaged: {why}")

    def foreign(self) -> BadInput:
        return BadInput(f"{self.source}: not a Brickwall project")

    def _unusable(self, why: str) -> BadInput:
        return self.damaged(why) if self._signed else self.foreign()

    def _check_directory(self, file: BinaryIO) -> None:
        """zipfile loads the whole directory at once, so its length is checked first."""
        file.seek(max(file.seek(0, 2) - (1 << 16) - _END_LENGTH - _END_64_LENGTH, 0))
        tail = file.read()
        end = tail.rfind(_END)
        if end < 0 or len(tail) < end + _END_LENGTH:
            if self._signed:
                raise BadInput(f"{self.source}: truncated: the end of the file is missing")
            raise self.foreign()
        [length] = struct.unpack_from("<I", tail, end + 12)
        if length > _MOST_DIRECTORY_BYTES or tail[max(end - _END_64_LENGTH, 0) : end].startswith(_END_64):
            raise self._unusable("its list of contents is too long")
