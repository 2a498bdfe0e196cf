"""The faulty and fixed pairs of `tests/cases`: `-DBUG=1` has the fault marked `// BUG: RULE`.

They are model-written and model-labelled. A file without a mark is correct code.
"""

import re
import shutil
from pathlib import Path

import pytest

from tests.analysis.marks import scan

ROOT = Path(__file__).parent.parent / "cases"
CASES = sorted(ROOT.glob("*/*"))
BOUNDS = {
    "out-of-bounds-write", "out-of-bounds-read", "unterminated-string",
    "invalid-pointer-arithmetic", "overlapping-copy",
}  # fmt: skip
WARNING_SUFFICES = {
    "null-dereference", "integer-overflow", "division-by-zero", "invalid-pointer-arithmetic",
}  # fmt: skip

# What falls short today, and why. A case that improves fails until it is taken off its list.
NOT_BLOCKED = {
    "append_branch_forgets_growth": "no invariant is found for a capacity that doubles",
    "flag_letters_helper_no_terminator": "the characters that nested loops write are not tracked",
}
NOT_PROVED = {
    **dict.fromkeys(
        (
            "chunk_count_stops_only_beyond_end", "counted_field_strchr", "endpoint_describe_offset",
            "header_value_clamp", "hex_encode_capacity", "inbox_blank_skip_ignores_count",
            "monitor_callback_ignores_length", "pool_size_cut_to_16_bits",
            "public_length_no_upper_bound", "reader_u32_remaining", "scan_uint_end_order",
            "slice_lookahead_two", "tlv_find_header_guard", "wide_number_cursor",
        ),
        "an extent proves nothing",
    ),
    "append_branch_forgets_growth": "no invariant is found for a capacity that doubles",
    "array_parameter_declared_size": "a declared length proves nothing",
    "backend_header_then_fields": "a call through a field may go to unknown code",
    "event_length_stored_before_clamp": "a reader does not know what its writers keep",
    "getopt_include_dirs": "the strings that a loop stores in an array are not tracked",
    "global_name_unterminated_after_log": "a library may call back and write the global",
    "mount_table_sizeof_count": "the strings in an array of structs are not tracked",
    "rest_of_line_after_token": "the structs of a caller's array are not tracked",
    "split_words_sentinel": "a NULL that ends an array of pointers is not tracked",
    "strbuf_doubles_once": "no invariant is found for a capacity that doubles",
    "table_entry_freed_twice": "a freed pointer stays in the array, past its count",
}  # fmt: skip


@pytest.mark.parametrize("case", CASES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_blocks_the_fault_and_proves_the_fix(case, tmp_path):
    path = Path((shutil.copytree if case.is_dir() else shutil.copy)(case, tmp_path / case.name))
    marks = {
        (file.name, number): match[1]
        for file in (sorted(path.iterdir()) if path.is_dir() else [path])
        for number, line in enumerate(file.read_text().splitlines(), 1)
        if (match := re.search(r"// BUG: ([\w-]+)", line))
    }
    fixed = scan(path, "-DBUG=0")
    assert [finding for finding in fixed if finding.level == "error"] == []
    if not marks:
        return
    rule = next(iter(marks.values()))
    family = BOUNDS if rule in BOUNDS else {rule}
    proved = not any(finding.rule in family for finding in fixed)
    assert proved == (case.stem not in NOT_PROVED)
    levels = {f.level for f in scan(path, "-DBUG=1") if f.cited & marks.keys()}
    assert levels, "a fault was called safe"
    blocked = "error" in levels or (rule in WARNING_SUFFICES and "warning" in levels)
    assert blocked == (case.stem not in NOT_BLOCKED)
