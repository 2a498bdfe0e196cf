"""Calls the machine's libc through ctypes, with memory that can be compared before and after."""

import ctypes
from typing import NamedTuple

from gate.contracts.syntax import CType

LIBC = ctypes.CDLL(None)
GUARD = 32

_CTYPES = {
    "char": (ctypes.c_ubyte, ctypes.c_byte),
    "short": (ctypes.c_ushort, ctypes.c_short),
    "int": (ctypes.c_uint, ctypes.c_int),
    "long": (ctypes.c_ulong, ctypes.c_long),
    "long long": (ctypes.c_ulonglong, ctypes.c_longlong),
    "pointer": (ctypes.c_size_t, ctypes.c_ssize_t),
    "wchar": (ctypes.c_uint, ctypes.c_int),
    "void": (ctypes.c_ubyte, ctypes.c_ubyte),
    "other": (ctypes.c_ulonglong, ctypes.c_ulonglong),  # as large as an mbstate_t
    "float": (ctypes.c_double, ctypes.c_double),
}


def native(ctype):
    return ctypes.c_size_t if ctype.stars else _CTYPES[ctype.base][ctype.signed is not False]


def width(ctype):
    return ctypes.sizeof(native(ctype))


def converted(value, ctype):
    """A number or a pointer as a value of the type."""
    number = native(ctype)(address(value)).value
    return Pointer(number, ctype._replace(stars=ctype.stars - 1)) if ctype.stars else number


def address(value):
    return value.address if isinstance(value, Pointer) else value


class Pointer(NamedTuple):
    address: int
    element: CType

    def plus(self, count):
        return self._replace(address=self.address + count * width(self.element))


class OutsideError(Exception):
    """A term read memory that belongs to no block."""


class Block:
    """An argument's memory, between two guards."""

    def __init__(self, data):
        self._before = b"\xa5" * GUARD + data + b"\xa5" * GUARD
        self._buffer = ctypes.create_string_buffer(self._before, len(self._before))
        self.start = ctypes.addressof(self._buffer) + GUARD
        self.end = self.start + len(data)

    def before(self, start, size):
        first = start - self.start + GUARD
        return self._before[first : first + size]

    def changed(self):
        pairs = enumerate(zip(self._before, self._buffer.raw, strict=True))
        return {self.start - GUARD + index for index, (old, new) in pairs if old != new}

    def __repr__(self):
        before, after = self._before[GUARD:-GUARD], self._buffer.raw[GUARD:-GUARD]
        return f"{self.start:#x}: {before} -> {after}"


class Call:
    """The arguments of one call and, once it is made, its result."""

    def __init__(self, contract):
        self.contract = contract
        self.blocks = []
        self.args = {}
        self.extra = []  # for `...`
        self.printed = ""  # what the format makes of them
        self.result = None

    def store(self, values, element):
        data = b"".join(bytes(native(element)(address(value))) for value in values)
        self.blocks.append(Block(data))
        return Pointer(self.blocks[-1].start, element)

    def block(self, pointer):
        for block in self.blocks:
            if block.start <= pointer.address <= block.end:
                return block
        raise OutsideError

    def room(self, pointer):
        """The elements from the pointer to the end of its block."""
        return (self.block(pointer).end - pointer.address) // width(pointer.element)

    def read_before(self, pointer):
        if self.room(pointer) < 1:
            raise OutsideError
        data = self.block(pointer).before(pointer.address, width(pointer.element))
        return converted(native(pointer.element).from_buffer_copy(data).value, pointer.element)

    def run(self):
        contract = self.contract
        function = LIBC[contract.name]
        function.restype = native(contract.result)
        args = [native(ctype)(address(self.args[name])) for name, ctype in contract.params]
        args += [ctypes.c_size_t(address(value)) for value in self.extra]
        self.result = converted(function(*args), contract.result)

    def __repr__(self):
        args = {name: hex(address(value)) for name, value in self.args.items()}
        return f"{self.contract.name}({args}) = {self.result} with {self.blocks}"


def read_now(pointer):
    return converted(native(pointer.element).from_address(pointer.address).value, pointer.element)


def usable_size(pointer):
    function = LIBC["malloc_usable_size"]
    function.restype = ctypes.c_size_t
    return function(ctypes.c_size_t(pointer.address))
