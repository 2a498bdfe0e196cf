"""The store: bounded, movable, and harmless when damaged."""

import os
import random
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from gate.analysis.places import Place
from gate.ir.nodes import Const, Jump, Stop, Type
from gate.program.cache import FILE_NAME, Cache
from gate.program.codec import Codec


def fill(folder, entries, **options):
    cache = Cache(folder, **options)
    for key, value in entries.items():
        cache.put(key, value)
        cache.flush()
    cache.close()
    return cache


def read(folder, *keys):
    cache = Cache(folder)
    values = [cache.get(key) for key in keys]
    cache.close()
    return values


def test_it_can_be_moved(tmp_path):
    fill(tmp_path / "here", {"key": b"value", "empty": b""})
    shutil.move(tmp_path / "here", tmp_path / "there")
    assert read(tmp_path / "there", "key", "empty", "other") == [b"value", b"", None]


def test_the_oldest_entries_make_room(tmp_path):
    noise = random.Random(0)
    entries = {str(n): noise.randbytes(10_000) for n in range(100)}
    fill(tmp_path, entries, limit=200_000)
    assert os.path.getsize(tmp_path / FILE_NAME) < 250_000
    assert read(tmp_path, "0", "99") == [None, entries["99"]]


def test_concurrent_writers_lose_nothing(tmp_path):
    batches = [{f"{writer} {n}": b"x" for n in range(20)} for writer in range(4)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda batch: fill(tmp_path, batch), batches))
    assert set(read(tmp_path, *(key for batch in batches for key in batch))) == {b"x"}


@pytest.mark.parametrize("seed", range(10))
def test_damage_never_gives_a_wrong_value(tmp_path, seed):
    noise = random.Random(seed)
    entries = {str(n): noise.randbytes(300) for n in range(40)}
    fill(tmp_path, entries)
    data = bytearray((tmp_path / FILE_NAME).read_bytes())
    for _ in range(60):
        data[noise.randrange(len(data))] = noise.randrange(256)
    (tmp_path / FILE_NAME).write_bytes(data)
    found = zip(read(tmp_path, *entries), entries.values(), strict=True)
    assert all(value in (None, right) for value, right in found)


def test_a_file_that_is_no_cache_is_rebuilt(tmp_path):
    (tmp_path / FILE_NAME).write_text("not a database" * 100)
    assert fill(tmp_path, {"key": b"value"}).trouble
    assert not fill(tmp_path, {"key": b"value"}).trouble
    assert read(tmp_path, "key") == [b"value"]


def test_a_folder_that_cannot_be_made_only_turns_it_off(tmp_path):
    (tmp_path / "file").write_text("")
    assert not fill(tmp_path / "file/cache", {"key": b"value"}).enabled


def test_the_codec_keeps_classes_apart():
    value = (
        Jump(1),
        (1,),
        Stop(),
        (),
        {"k": Const(2**64, Type("int", 8))},
        Place("\udce9", "f", 0),
    )
    codec = Codec()
    assert repr(codec.decode(codec.encode(value))) == repr(value)
    with pytest.raises(TypeError):
        codec.encode([1])
