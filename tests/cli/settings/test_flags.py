import json

import pytest

from gate.cli.settings.database import CompileCommands
from gate.cli.settings.flags import FileFlags
from gate.errors import GateError
from gate.sources import Flags


def flags(root, entry, own=(), trusted=True):
    (root / "src").mkdir()
    (root / "src/a.c").touch()
    entry = {"directory": f"{root}/build", "file": "../src/a.c", **entry}
    database = CompileCommands(json.dumps([entry]), root / "build/db.json", root, trusted)
    return FileFlags(list(own), database)("src/a.c")


def test_only_folders_macros_the_dialect_and_the_target_are_taken(tmp_path):
    command = "arm-gcc -I../inc -isystem /sdk -D A -D'B=\"x y\"' -UC -std=gnu99 -mthumb -O2 -c a.c"
    expected = Flags(
        ("inc", "/sdk"), ("A", 'B="x y"'), ("C",), "gnu99", ("--target=arm",), ("A", "B", "C")
    )
    assert flags(tmp_path, {"command": command}) == expected


def test_the_user_s_flags_win(tmp_path):
    entry = {"arguments": ["cc", "-I.", "-DA=1", "-DB"]}
    own = [("-I", "mine"), ("-D", "A=2"), ("-U", "B")]
    assert flags(tmp_path, entry, own) == Flags(("mine", "build"), ("A=2",), ("B",))


@pytest.mark.parametrize(
    "entry",
    [
        {"directory": "/ci/job/build", "command": "cc -I/ci/job/inc -DA"},
        {"directory": "C:\\job", "file": "src\\a.c", "command": "cl.exe /IC:\\job\\inc /DA"},
        {"directory": "..", "file": "src/a.c", "command": "cc -Iinc -DA"},
    ],
)
def test_a_database_from_another_machine(tmp_path, entry):
    assert flags(tmp_path, entry) == Flags(("inc",), ("A",), from_build=("A",))


def test_a_committed_database_names_no_folder_outside(tmp_path):
    entry = {"command": "cc -I/sdk -I../.. -I../inc"}
    assert flags(tmp_path, entry, trusted=False) == Flags(("inc",))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[\n{"file": }]', "db.json:2: not valid JSON"),
        ("{}", "must be a list"),
        ('[{"file": 1}]', "entry 1 needs a `file`"),
        pytest.param("[" * 100_000, "nested too deeply", id="nesting"),
    ],
)
def test_a_damaged_database_is_named(tmp_path, text, message):
    with pytest.raises(GateError, match=message):
        CompileCommands(text, tmp_path / "db.json", tmp_path, True)
