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
_END, _END_64, _LOCATOR = b"PK\x05\x06", b"PK\x06\x06", b"PK\x06\x07"
_END_LENGTH, _END_64_LENGTH, _LOCATOR_LENGTH = 22, 56, 20
_MOST_DIRECTORY_BYTES = 1 << 18
_ENCRYPTED = 1  # among an entry's flags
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
        self._entries = self._find_entries()
        if sum(entry.file_size for entry in self._entries.values()) > MAX_UNPACKED_BYTES:
            raise BadInput(f"{source}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // MIB} MiB")

    def read(self, name: str, limit: int = MAX_UNPACKED_BYTES) -> bytes:
        if name not in self._entries:
            raise self.damaged(f"{name} is missing")
        entry = self._entries[name]
        check_length(f"{self.source}: {name}", entry.file_size, limit)
        if entry.flag_bits & _ENCRYPTED:
            raise BadInput(f"{self.source}: {name} is locked with a password; zip it again without one")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise BadInput(f"{self.source}: {name} is packed in an unknown way; zip it again with Deflate")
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

    def _find_entries(self) -> dict[str, zipfile.ZipInfo]:
        """The members, named from the manifest's folder: that is not the top once a folder was zipped."""
        paths = {entry.filename.replace("\\", "/"): entry for entry in self._zip.infolist()}
        roots = [path.removesuffix(MANIFEST) for path in paths if path.rpartition("/")[2] == MANIFEST]
        if not roots:
            if any(path.lower().endswith((".brickwall", ".brickmaterial")) for path in paths):
                raise BadInput(f"{self.source}: is a zip with a Brickwall file inside; unpack it first")
            raise self._unusable(f"{MANIFEST} is missing")
        root = min(roots, key=len)
        if not all(other.startswith(root) for other in roots):
            raise BadInput(f"{self.source}: holds {len(roots)} unpacked Brickwall files; zip each by itself")
        return {path.removeprefix(root): entry for path, entry in paths.items() if path.startswith(root)}

    def _check_directory(self, file: BinaryIO) -> None:
        """zipfile loads the whole directory at once, so its length is checked first."""
        file.seek(max(file.seek(0, 2) - (1 << 16) - _END_LENGTH - _LOCATOR_LENGTH - _END_64_LENGTH, 0))
        tail = file.read()
        end = tail.rfind(_END)
        if end < 0 or len(tail) < end + _END_LENGTH:
            if self._signed:
                raise BadInput(f"{self.source}: truncated: the end of the file is missing")
            raise self.foreign()
        [length] = struct.unpack_from("<I", tail, end + 12)
        if tail[max(end - _LOCATOR_LENGTH, 0) : end].startswith(_LOCATOR):  # some programs always write Zip64
            record = tail[max(end - _LOCATOR_LENGTH - _END_64_LENGTH, 0) : end]
            if not record.startswith(_END_64):
                raise self._unusable("its list of contents cannot be read")
            length = int.from_bytes(record[40:48], "little")
        if length > _MOST_DIRECTORY_BYTES:
            raise self._unusable("its list of contents is too long")
