import pytest

from gate.cli.settings.config import Config, Override, parse_config
from gate.cli.settings.globs import Globs
from gate.errors import GateError
from tests.support import snippet


def test_the_documented_example():
    config = parse_config(snippet("docs/configuration.md", "include-dirs:"), "c")
    assert config._replace(lines=()) == Config(
        include_dirs=("include",),
        defines=("HAVE_STRLCPY", "BUFSIZE=512"),
        exclude=("vendor/**",),
        contracts=("contracts/*.h",),
        rules=(("integer-overflow", "off"), ("null-dereference", "note")),
        overrides=(Override(("tests/**",), (("null-dereference", "off"),)),),
    )


@pytest.mark.parametrize("text", ["", "# nothing yet\n", "---\n", "version: 1\nexclude:\n"])
def test_every_key_is_optional(text):
    assert parse_config(text, "c")._replace(lines=()) == Config()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nexcludes: [a]", "c:2: unknown key `excludes`; did you mean `exclude`"),
        ("include_dirs: [a]", "did you mean `include-dirs`"),
        ("exclude: vendor", "c:1: `exclude` must be a list"),
        ("exclude: [*.c]", "in quotes"),
        ("exclude: ['!a']", "has no `!`"),
        ("rules:\n\tdouble-free: off", "c:2: .*spaces, not tabs"),
        ("rules: {double-fre: off}", "did you mean `double-free`"),
        ("fail-on: errors", "did you mean `error`"),
        ("version: 2", "upgrade strgate"),
        ("- a", "must hold `key: value` pairs"),
        ("version: 1\n---\nversion: 1", "c:3: a second YAML document"),
        ("version: 1\n\x00", "c:2: not valid YAML"),
        ("version:\xa01\nexclude: []", "line 1 has a no-break space"),
        ("```yaml\nversion: 1\n```", "c:1: .*Markdown fence"),
        ("# it\x92s", "save the file as UTF-8"),
        ("defines: [-Wall]", "is not NAME or NAME=VALUE"),
        ('defines: ["A=1\\nB"]', "control character"),
        ("include-dirs: [../elsewhere]", "not a path from the repository's root"),
        ("include-dirs: [/opt/include]", "not a path from the repository's root"),
        ("contracts: [../x.h]", "starts at the repository's root"),
        pytest.param("exclude: " + "[" * 30, "limit of 20 levels", id="nesting"),
        pytest.param("exclude: " + "[" * 100_000, "c:1: .*nest", id="endless"),
        pytest.param("exclude: [&a x" + ", *a" * 1001 + "]", "1000 YAML aliases", id="aliases"),
        pytest.param("exclude: [" + "x, " * 1001 + "]", "limit of 1000 items", id="items"),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(GateError, match=message):
        parse_config(text, "c")


def test_aliases_are_never_expanded():
    levels = [f"&a{n + 1} [{', '.join([f'*a{n}'] * 9)}]" for n in range(60)]
    with pytest.raises(GateError, match="must be text, but is a list"):
        parse_config(f"exclude: [&a0 x, {', '.join(levels)}]", "c")


@pytest.mark.parametrize(
    ("pattern", "path", "matches"),
    [
        ("vendor/**", "vendor/z/a.c", True),
        ("vendor/**", "src/vendor/a.c", False),
        ("vendor", "src/vendor/a.c", True),
        ("vendor/", "vendors/a.c", False),
        ("/a.c", "src/a.c", False),
        ("./src", "src/a.c", True),
        ("*.gen.c", "src/a.gen.c", True),
        ("src/*.c", "src/z/a.c", False),
        ("src/**/a.c", "src/a.c", True),
    ],
)
def test_patterns_read_as_in_gitignore(pattern, path, matches):
    assert Globs([pattern])(path) is matches
