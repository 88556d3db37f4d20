"""The files that a flowsheet embeds, which DWSIM keeps in a LiteDB 5 database beside the XML.

The database is pages of 8 kB. A data page ends with a table of its blocks, and each block begins with a
flag that it continues another, and the address of the next. A chain of blocks is one BSON document, and
a file is the `data` of the documents whose id holds its name and a serial number.
"""

import re
import struct
from collections import defaultdict
from collections.abc import Iterator

PAGE = 8192
DATA_PAGE = 4
TYPE_AT, LAST_BLOCK_AT = 4, 30
SLOT, LINK = struct.Struct("<HH"), struct.Struct("<?IB")
CHUNK = re.compile(rb".{4}\x03_id\0.{4}\x02f\0.{4}([^\0]*)\0\x10n\0(.{4})\0\x05data\0(.{4})\0", re.DOTALL)

Address = tuple[int, int]


def embedded_files(database: bytes) -> dict[str, bytes]:
    """By name, in lower case. What is damaged comes out short, and then fails to parse."""
    chunks: defaultdict[str, dict[int, bytes]] = defaultdict(dict)
    for document in _documents(dict(_blocks(database))):
        if chunk := CHUNK.match(document):
            serial, size = (int.from_bytes(each, "little") for each in chunk.group(2, 3))
            chunks[chunk[1].decode(errors="replace").lower()][serial] = document[chunk.end() :][:size]
    return {name: b"".join(parts[serial] for serial in sorted(parts)) for name, parts in chunks.items()}


def _blocks(database: bytes) -> Iterator[tuple[Address, bytes]]:
    for number in range(len(database) // PAGE):
        page, room = database[number * PAGE : (number + 1) * PAGE], PAGE
        for index in range((page[LAST_BLOCK_AT] + 1) % 256 if page[TYPE_AT] == DATA_PAGE else 0):
            size, start = SLOT.unpack_from(page, PAGE - SLOT.size * (index + 1))
            if LINK.size < size <= min(room, PAGE - start):
                room -= size
                yield (number, index), page[start : start + size]


def _documents(blocks: dict[Address, bytes]) -> Iterator[bytes]:
    """Each block is used up, so that a chain that runs in a circle ends."""
    for address in [address for address, block in blocks.items() if not block[0]]:
        parts = []
        while block := blocks.pop(address, None):
            _, page, index = LINK.unpack_from(block)
            address = page, index
            parts.append(block[LINK.size :])
        yield b"".join(parts)
