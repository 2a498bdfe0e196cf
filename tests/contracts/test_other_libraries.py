"""The contracts of GLib, OpenSSL, zlib and PCRE2, on small programs.

A case is the body of a function, in which `[[a|b]]` is `a` in the faulty program and `b` in its
safe twin. Each runs with the library's header missing, and with the machine's if it has one. To
test other headers, name their folders in `LIBRARY_HEADERS`, separated as in `PATH`.
"""

import os
import re
from collections import Counter
from pathlib import Path

import pytest

from gate.contracts.loader import libc_names, library_contract, library_names, parse_contracts
from gate.resources import RULES

WRITE, READ, FORMAT = "out-of-bounds-write", "out-of-bounds-read", "format-string"
FREED, TWICE = "use-after-free", "double-free"
LIBC = "".join(f"#include <{name}.h>\n" for name in ("stdio", "stdlib", "string"))
INPUT = 'const char *s = getenv("S"); if (!s) return;'

HEADERS = {
    "glib": ["glib.h", "glib/gprintf.h"],
    "openssl": [f"openssl/{name}.h" for name in ("ssl", "err", "rand", "md5", "sha", "hmac")],
    "zlib": ["zlib.h"],
    "pcre2": ["pcre2.h"],
}
PARAMETERS = {
    "glib": "gsize n, const gchar *name",
    "openssl": "SSL *ssl, BIO *bio, X509_NAME *who, EVP_CIPHER_CTX *cipher, EVP_MD_CTX *md",
    "zlib": "gzFile file",
    "pcre2": "pcre2_code *code, pcre2_match_data *match",
}
CASES = {
    "glib": {
        "malloc": (WRITE, "gchar *p = g_malloc(strlen(s) [[|+ 1]]); strcpy(p, s); g_free(p);"),
        "malloc0": (WRITE, "guint8 *p = g_malloc0(8); p[[[8|7]]] = 1; free(p);"),
        "new": (WRITE, "gchar *p = g_new(gchar, strlen(s) [[|+ 1]]); strcpy(p, s);"),
        "new0": (WRITE, "int *p = g_new0(int, 4); p[[[4|3]]] = 1; g_free(p);"),
        "new_pointers": (WRITE, "char **p = g_new(char *, 2); p[[[2|1]]] = NULL;"),
        "renew": (WRITE, "int *p = g_new(int, 1); p = g_renew(int, p, 4); p[[[4|3]]] = 1;"),
        "realloc": (FREED, "char *p = g_strdup(s), *q = g_realloc(p, 9); [[p|q]][0] = 0;"),
        "free": (TWICE, "gchar *p = g_strdup(s); g_free(p); [[|p = NULL;]] g_free(p);"),
        "strdup": (WRITE, 'gchar *p = g_strdup("abc"); strcpy(p, "[[abcd|xyz]]");'),
        "strndup": (WRITE, 'gchar *p = g_strndup("a", 4); strcpy(p, "[[abcde|abcd]]");'),
        "strdup_printf": (WRITE, 'gchar b[8]; strcpy(b, g_strdup_printf("%[[|.7]]s", s));'),
        "strconcat": (FREED, 'gchar *p = g_strconcat(s, "/", NULL); [[g_free(p);|]] puts(p);'),
        "strfreev": (TWICE, "gchar **v = g_new0(gchar *, 2); g_strfreev(v); [[g_free(v);|]]"),
        "memdup2": (READ, 'char b[4] = "abc"; g_free(g_memdup2(b, [[8|4]]));'),
        "strlcpy": (WRITE, "gchar b[8]; g_strlcpy(b, s, [[16|sizeof b]]); puts(b);"),
        "strlcat": (WRITE, 'gchar b[8] = ""; g_strlcat(b, s, [[16|sizeof b]]); puts(b);'),
        "snprintf": (WRITE, 'gchar b[8]; g_snprintf(b, [[16|8]], "%s", s); puts(b);'),
        "print": (FORMAT, 'g_print([[|"%s", ]]s);'),
        "getenv": (WRITE, 'gchar b[8]; const gchar *v = g_getenv("V"); '
                   "if (v [[|&& strlen(v) < 8]]) strcpy(b, v);"),
        "prefix": (READ, 'char b[] = "ab"; if (g_str_has_prefix(b, "[[a|abcd]]")) putchar(b[4]);'),
        "strtoull": (WRITE, "char b[8]; guint64 i = g_ascii_strtoull(s, NULL, 10); "
                     "if (i [[<=|<]] 8) b[i] = 0;"),
        "guard": (WRITE, "char b[8]; g_return_if_fail(strlen(s) [[<=|<]] 8); strcpy(b, s);"),
        "assert": (WRITE, "char b[8]; g_assert(*s && strlen(s) [[<=|<]] 8); strcpy(b, s);"),
        "compare": (WRITE, "char b[8]; g_assert_cmpuint(strlen(s), [[<=|<]], 8); strcpy(b, s);"),
        "unlikely": (WRITE, 'char b[8]; if (G_UNLIKELY(strlen(s) [[>|>=]] 8)) g_error("long"); '
                     "strcpy(b, s);"),
    },
    "openssl": {
        "malloc": (WRITE, "char *p = OPENSSL_malloc(strlen(s) [[|+ 1]]); if (p) strcpy(p, s);"),
        "free": (FREED, "char *p = OPENSSL_strdup(s); if (!p) return; "
                 "[[OPENSSL_free(p);|]] *p = 0;"),
        "cleanse": (WRITE, "char key[16]; OPENSSL_cleanse(key, [[32|16]]);"),
        "strlcpy": (WRITE, "char b[8]; OPENSSL_strlcpy(b, s, [[9|8]]);"),
        "rand": (WRITE, "unsigned char key[16]; RAND_bytes(key, [[32|16]]);"),
        "read": (WRITE, "char b[64]; int n = SSL_read(ssl, b, sizeof b [[|- 1]]); "
                 "if (n > 0) b[n] = 0;"),
        "write": (READ, 'SSL_write(ssl, "hello", [[16|5]]);'),
        "bio_read": (WRITE, "char b[64]; BIO_read(bio, b, [[128|64]]);"),
        "bio_gets": (WRITE, "char b[64]; if (BIO_gets(bio, b, [[128|64]]) > 0) puts(b);"),
        "digest": (WRITE, "unsigned char d[[[MD5|SHA256]]_DIGEST_LENGTH]; "
                   "SHA256((const unsigned char *)s, strlen(s), d);"),
        "final": (WRITE, "SHA_CTX c; unsigned char d[[[16|20]]]; "
                  "SHA1_Init(&c); SHA1_Final(d, &c);"),
        "update": (READ, 'MD5_CTX c; MD5_Init(&c); MD5_Update(&c, "abc", [[8|3]]);'),
        "encode": (WRITE, "unsigned char in[16] = {0}, out[[[24|25]]]; "
                   "EVP_EncodeBlock(out, in, 16);"),
        "cipher": (READ, "unsigned char in[16] = {0}, out[16]; int n; "
                   "EVP_EncryptUpdate(cipher, out, &n, in, [[32|16]]);"),
        "error": (WRITE, "char b[[[64|256]]]; puts(ERR_error_string(1, b));"),
        "error_n": (WRITE, "char b[64]; ERR_error_string_n(1, b, [[256|64]]); puts(b);"),
        "oneline": (WRITE, "char b[64]; X509_NAME_oneline(who, b, [[256|64]]); puts(b);"),
        "text": (WRITE, "char b[64]; X509_NAME_get_text_by_NID(who, 13, b, [[256|64]]);"),
    },
    "zlib": {
        "compress": (WRITE, "Bytef out[64]; uLongf n = [[128|sizeof out]]; "
                     "compress(out, &n, (const Bytef *)s, strlen(s));"),
        "uncompress": (READ, "Bytef in[8] = {0}, out[64]; uLongf n = 63; "
                       "if (uncompress(out, &n, in, [[16|8]]) == Z_OK) out[n] = 0;"),
        "crc32": (READ, "Bytef b[8] = {0}; crc32(crc32(0, Z_NULL, 0), b, [[9|8]]);"),
        "gzread": (WRITE, "char b[64]; int n = gzread(file, b, [[64|63]]); if (n >= 0) b[n] = 0;"),
        "gzgets": (WRITE, "char b[64], c[[[8|64]]]; if (gzgets(file, b, 64)) strcpy(c, b);"),
        "gzwrite": (READ, 'gzwrite(file, "abc", [[8|3]]);'),
        "gzprintf": (FORMAT, 'gzprintf(file, [[|"%s", ]]s);'),
    },
    "pcre2": {
        "compile": (READ, "int e; PCRE2_SIZE at; "
                    'pcre2_compile((PCRE2_SPTR8)"a+", [[8|2]], 0, &e, &at, NULL);'),
        "match": (READ, 'pcre2_match(code, (PCRE2_SPTR8)"abc", [[8|3]], 0, 0, match, NULL);'),
        "message": (WRITE, "PCRE2_UCHAR8 b[64]; pcre2_get_error_message(1, b, [[256|64]]);"),
        "substitute": (WRITE, "PCRE2_UCHAR8 b[64]; PCRE2_SIZE n = [[256|64]]; pcre2_substitute("
                       'code, (PCRE2_SPTR8)s, strlen(s), 0, 0, match, 0, '
                       '(PCRE2_SPTR8)"x", 1, b, &n);'),
        "copy": (WRITE, "PCRE2_UCHAR8 b[8]; PCRE2_SIZE n = [[16|8]]; "
                 "pcre2_substring_copy_bynumber(match, 1, b, &n);"),
        "get": (TWICE, "PCRE2_UCHAR8 *p; PCRE2_SIZE n; "
                "if (pcre2_substring_get_bynumber(match, 1, &p, &n) < 0) return; "
                "pcre2_substring_free(p); [[pcre2_substring_free(p);|]]"),
    },
}  # fmt: skip
# Correct code that a stricter contract would object to.
IDIOMS = {
    "glib": [
        "GString *p = g_new0(GString, 1); p->len = 1; g_free(p);",
        "gchar *p = g_strdup(name); p[0] = 0; g_free(p);",
        "g_free(g_strdup(NULL)); g_free(g_memdup2(NULL, 4)); g_strfreev(NULL);",
        "gchar *p = g_malloc(n); for (gsize i = 0; i < n; i++) p[i] = 0; g_free(p);",
        'char b[8]; if (g_strcmp0(s, "abc") == 0) strcpy(b, s); g_strcmp0(NULL, s);',
        'if (g_str_has_prefix(s, "file:")) puts(s + 5);',
        'gchar **v = g_strsplit(s, ",", -1); for (int i = 0; v[i]; i++) puts(v[i]); g_strfreev(v);',
        "gchar *p = g_ascii_strdown(s, -1); if (*p) p[strlen(p) - 1] = 0; g_free(p);",
        'gchar *p = g_strconcat("ab", s, NULL); p[1] = 0; puts(p); g_free(p);',
        'const char *v = getenv("V"); g_return_if_fail(v); puts(v);',
        "int b[10]; if (g_ascii_isdigit(*s)) b[g_ascii_digit_value(*s)] = 0;",
    ],
    "openssl": [
        "unsigned char d[20]; unsigned n; EVP_DigestFinal_ex(md, d, &n); fwrite(d, 1, n, stdout);",
        "unsigned char aad[4] = {0}; int n; EVP_EncryptUpdate(cipher, NULL, &n, aad, 4);",
        "size_t n = strlen(s); if (n > 999) return; char *p = malloc(n * 3 / 4); "
        "if (p) BIO_read(bio, p, n);",
        "char *p = X509_NAME_oneline(who, NULL, 0); puts(p); OPENSSL_free(p);",
        "puts(ERR_error_string(1, NULL)); SHA1((const unsigned char *)s, strlen(s), NULL);",
        "size_t n = strlen(s); if (n > 999) return; unsigned char *p = malloc(4 * n / 3 + 4); "
        "if (p) EVP_EncodeBlock(p, (const unsigned char *)s, n);",
    ],
    "zlib": [
        "uLongf n = compressBound(strlen(s)); Bytef *p = malloc(n); if (!p) return; "
        "if (compress(p, &n, (const Bytef *)s, strlen(s)) == Z_OK) fwrite(p, 1, n, stdout);",
    ],
    "pcre2": [
        'int e; PCRE2_SIZE at; PCRE2_UCHAR b[256]; if (!pcre2_compile((PCRE2_SPTR)"a", '
        "PCRE2_ZERO_TERMINATED, 0, &e, &at, NULL)) pcre2_get_error_message(e, b, sizeof b);",
        "PCRE2_SIZE n = 0; pcre2_substitute(code, (PCRE2_SPTR)s, PCRE2_ZERO_TERMINATED, 0, 0, "
        'match, NULL, (PCRE2_SPTR)"x", PCRE2_ZERO_TERMINATED, NULL, &n);',
    ],
}


def reported(run):
    """The line, rule and level of each error and warning."""
    assert run.status in (0, 1), run.err
    return {
        (r["locations"][0]["physicalLocation"]["region"]["startLine"], r["ruleId"], r["level"])
        for r in run.results
    }


def scan(project, files, *options):
    project.commit(files)
    return reported(project.strgate("scan", "--strict", "--format", "sarif", *options))


def include_options(library):
    extra = filter(None, os.environ.get("LIBRARY_HEADERS", "").split(os.pathsep))
    glib = [Path("/usr/include/glib-2.0"), *Path("/usr/lib").glob("*/glib-2.0/include")]
    folders = [folder for folder in (*map(Path, extra), *glib) if folder.is_dir()]
    if not any((f / HEADERS[library][0]).exists() for f in (*folders, Path("/usr/include"))):
        pytest.skip(f"the headers of {library} are not installed")
    return [f"-I{folder}" for folder in folders]


@pytest.mark.parametrize("header", ["missing", "installed"])
@pytest.mark.parametrize("library", CASES)
def test_each_fault_is_an_error_and_correct_code_is_quiet(project, library, header):
    options = include_options(library) if header == "installed" else []
    names = HEADERS[library] if header == "installed" else ["absent.h"]
    head = "#define PCRE2_CODE_UNIT_WIDTH 8\n" + LIBC + "".join(f"#include <{n}>\n" for n in names)
    bodies = [(None, body) for body in IDIOMS[library]]
    for rule, body in CASES[library].values():
        faulty, safe = (re.sub(r"\[\[([^[|]*)\|(.*?)\]\]", side, body) for side in (r"\1", r"\2"))
        bodies += [(rule, faulty), (None, safe)]
    lines = dict(enumerate(bodies, head.count("\n") + 1))
    functions = [
        f"void f{n}({PARAMETERS[library]}) {{ {INPUT} {b} }}\n" for n, (_, b) in lines.items()
    ]
    found = scan(project, {"a.c": head + "".join(functions)}, *options)
    wanted = {(line, rule, "error") for line, (rule, _) in lines.items() if rule}
    assert [(lines[each[0]][1], *each[1:], each in found) for each in sorted(found ^ wanted)] == []


def test_the_index_has_each_declared_function_once_and_none_of_libc():
    shared = (RULES / "libc" / "predicates.h").read_text()
    paths = sorted((RULES / "libraries").glob("*.h"))
    written = [c.name for path in paths for c in parse_contracts(shared + path.read_text(), "")]
    assert Counter(written) == Counter(library_contract(name).name for name in library_names())
    assert set(written).isdisjoint(libc_names())


def test_explain_prints_one(project):
    project.commit({"a.c": "int x;\n"})
    assert "valid_range(digest, 32)" in project.strgate("explain", "SHA256_Final").out


CALLER = """#include "sum.h"
unsigned long f(void)
{
    unsigned char words[8] = {0};
    return crc32(0, words, 64);
}
"""
PROTOTYPE = "unsigned long crc32(unsigned long sum, const unsigned char *data, unsigned bits)"
OWN = {
    "a body in another file": {"sum.c": PROTOTYPE + " { return sum + data[0] + bits; }\n"},
    "a static body": {"sum.h": "static " + PROTOTYPE + " { return sum + data[0] + bits; }\n"},
    "a declaration": {"sum.h": PROTOTYPE + ";\n"},
}


@pytest.mark.parametrize("own", OWN)
def test_the_repositorys_own_function_wins_and_check_follows_it(project, own):
    library = {"a.c": CALLER, "sum.h": "\n", "sum.c": "\n"}
    assert scan(project, library) == {(5, READ, "error")}
    assert project.check(OWN[own]).status == 0
    assert scan(project, {}) == set()
    assert reported(project.check(library, "--format", "sarif")) == {(5, READ, "error")}


def test_a_declaration_outside_the_repository_with_other_parameters_wins(project, tmp_path):
    (tmp_path / "sum.h").write_text("long crc32(long sum, const void *data, int bits, ...);\n")
    assert scan(project, {"a.c": CALLER}, f"-I{tmp_path}") == set()


@pytest.mark.parametrize("call", ["MD5(p)", "MD5(p, p, p)", "MD5(p, 64, p, 1)", "compress(p, 2)"])
def test_an_undeclared_call_of_another_shape_is_another_function(project, call):
    source = f"static int g(char *p) {{ return !{call}; }}\n"
    source += "int f(void) { char b[4]; return g(b); }\n"
    assert scan(project, {"a.c": source}) == set()
