"""What the programs are run on."""

import random
from typing import NamedTuple

ALPHABETS = (
    *(b"a", b"a:", b"1", b":", b"a:1 ", b"-19", b"a1:/ \n\xe9\0", b" ", b"\xff", b"a1", b":1"),
    b"\0\1\2\3\t",  # lengths in a packet
)
NUMBERS = (*range(-2, 17), 0, 1, 2, 3, 40, 99, 100, 255, 256, 999, 1000, -100, 2**31 - 1, -(2**31))
LENGTHS = (*range(15), 0, 1, 1, 2, 2, 3, 3, 4, 5, 7, 8, 40, 300)
ADDRESSES = (b"1.1.1.1", b"10.1.1.1", b"192.168.100.200", b"::1", b"1111:" * 7 + b"1111")
ADDRESSES += (b"1111:" * 6 + b"192.168.100.200",)
WORDS = (b"a:1", b"aa", b"-1", b"+2", b" 3", b"0x8", b"010", *(b"%d" % n for n in range(17)))
WORDS += (b"7.5", b"7.9", *ADDRESSES)


class Input(NamedTuple):
    """Given both as `argv[1]` to `argv[3]` and as the variables A, B and N."""

    a: bytes
    b: bytes
    n: int
    stdin: bytes


def text_of(rng, length, alphabet):
    return bytes(rng.choices(alphabet, k=length))


def inputs(seed, count):
    """Every length around the sizes of the buffers, in several alphabets."""
    rng = random.Random(seed)
    for _ in range(count):
        a, b, stdin = (text_of(rng, rng.choice(LENGTHS), rng.choice(ALPHABETS)) for _ in "abc")
        a = rng.choice(WORDS) if rng.random() < 0.2 else a.replace(b"\0", b"a")
        b = rng.choice((a, b"", b[:1], b[:2], b[:3], b)).replace(b"\0", b"a")
        yield Input(a, b, rng.choice(NUMBERS), stdin)


def address_of(rng, length):
    """An IPv4 or IPv6 address with that many characters, if a few tries find one."""
    for _ in range(200):
        dotted = b".".join(b"1" * rng.randint(1, 3) for _ in range(4))
        least = rng.randint(1, 4)
        groups = [b"1" * rng.randint(least, 4) for _ in range(rng.randint(0, 6))]
        mixed = b":".join([*groups, dotted]) if len(groups) == 6 else b"::" + b":".join(groups)
        for address in (dotted, mixed):
            if len(address) == length:
                return address
    return None
