# Findings that strgate does not report. Change it with `strgate baseline`.
version: 1
findings:
  - path: calls/basename_aliased_arguments.c
    function: main
    rule: overlapping-copy
    code: base_name(name, name)
    level: error
    id: 905cf9b4d949
    reason: Present when strgate was adopted.
  - path: calls/branch_name_warn_not_die.c
    function: main
    rule: out-of-bounds-write
    code: strcat(ref, argv[1])
    level: error
    capacity: 80
    id: 8289807db409
    reason: Present when strgate was adopted.
  - path: calls/cache_path_four_levels.c
    function: show_entry
    rule: out-of-bounds-write
    code: cache_path(path, PATH_LIMIT, key)
    level: error
    capacity: 64
    id: 1ca34f2e850a
    reason: Present when strgate was adopted.
  - path: calls/command_table_handler.c
    function: main
    rule: out-of-bounds-write
    code: commands[i].run(reply, argv[2])
    level: error
    capacity: 64
    id: 0647230934c9
    reason: Present when strgate was adopted.
  - path: calls/copy_returns_source_length.c
    function: main
    rule: out-of-bounds-write
    code: record[len]
    level: error
    capacity: 48
    id: 44f86a4cd01a
    reason: Present when strgate was adopted.
  - path: calls/extension_returned_pointer.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(ext, extension_of(argv[i]))
    level: error
    capacity: 8
    id: 346905a7e74f
    reason: Present when strgate was adopted.
  - path: calls/frame_reader_three_files/main.c
    function: main
    rule: out-of-bounds-write
    code: frame_read(hello, sizeof hello)
    level: error
    capacity: 48
    id: 49698da3cc1b
    reason: Present when strgate was adopted.
  - path: calls/header_value_out_parameters.c
    function: main
    rule: out-of-bounds-write
    code: strncpy(host, value, len)
    level: error
    capacity: 64
    id: 3692d714614d
    reason: Present when strgate was adopted.
  - path: calls/join_lines.c
    function: main
    rule: out-of-bounds-write
    code: join_line(prev, sizeof prev, line)
    level: error
    capacity: 128
    id: 59247d5c65cc
    reason: Present when strgate was adopted.
  - path: calls/lexer_global_token.c
    function: main
    rule: out-of-bounds-write
    code: token_emit()
    level: error
    capacity: 64
    id: 4471618cce21
    reason: Present when strgate was adopted.
  - path: calls/lexer_global_token.c
    function: main
    rule: out-of-bounds-write
    code: token_emit()
    level: error
    capacity: 64
    id: e36cbb1b92ab
    reason: Present when strgate was adopted.
  - path: calls/log_vsnprintf_after_tag.c
    function: log_line
    rule: out-of-bounds-write
    code: vsnprintf(line + off, sizeof line, fmt, ap)
    level: error
    capacity: 128
    id: 992839fcca4a
    reason: Present when strgate was adopted.
  - path: calls/login_validator_bool.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(login, argv[1])
    level: error
    capacity: 32
    id: adad3bfc9e44
    reason: Present when strgate was adopted.
  - path: calls/lookup_index_not_found.c
    function: main
    rule: out-of-bounds-write
    code: enable_level(enabled, level)
    level: error
    capacity: 16
    id: 8b2a56918b01
    reason: Present when strgate was adopted.
  - path: calls/mac_format_two_files/main.c
    function: main
    rule: out-of-bounds-write
    code: hwaddr_format(text, addr)
    level: error
    capacity: 17
    id: d1ac7f587643
    reason: Present when strgate was adopted.
  - path: calls/nested_list_recursion.c
    function: main
    rule: out-of-bounds-write
    code: read_list(items, 0)
    level: error
    capacity: 64
    id: 633e262b36a3
    reason: Present when strgate was adopted.
  - path: calls/settings_extern_buffer/main.c
    function: main
    rule: out-of-bounds-write
    code: sprintf(lock, "%s/.lock", spool_dir)
    level: error
    capacity: 104
    id: b88cb2f98b67
    reason: Present when strgate was adopted.
  - path: calls/size_macro_precedence.c
    function: main
    rule: out-of-bounds-write
    code: read_slots(slots, 2)
    level: error
    capacity: 68
    id: 11982a25d157
    reason: Present when strgate was adopted.
  - path: calls/static_buffer_returned.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(from, quoted(argv[1]))
    level: error
    capacity: 32
    id: a0ed701dba48
    reason: Present when strgate was adopted.
  - path: calls/upcase_helper_two_callers.c
    function: main
    rule: out-of-bounds-write
    code: upcase(key, argv[2])
    level: error
    capacity: 16
    id: c0e7bb7085df
    reason: Present when strgate was adopted.
  - path: calls/xmalloc_env_assignment.c
    function: make_assignment
    rule: out-of-bounds-write
    code: sprintf(s, "%s=%s", name, value)
    level: error
    id: 9426fb087c20
    reason: Present when strgate was adopted.
  - path: content/bearer_prefix_skip.c
    function: main
    rule: out-of-bounds-read
    code: strlen(header + 7)
    level: error
    id: fb50398d7906
    reason: Present when strgate was adopted.
  - path: content/clock_sprintf_ranges.c
    function: main
    rule: out-of-bounds-write
    code: sprintf(stamp, "%02ld:%02ld:%02ld", hours, secs / 60 % 60, secs % 60)
    level: error
    capacity: 9
    id: ee4b1cb9508b
    reason: Present when strgate was adopted.
  - path: content/default_ciphers_strtok.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(name, tok)
    level: error
    capacity: 16
    id: cce9bfbe2151
    reason: Present when strgate was adopted.
  - path: content/method_strcmp_bounds_length.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(method, arg)
    level: error
    capacity: 8
    id: 7951cbc48f0c
    reason: Present when strgate was adopted.
  - path: content/percent_encode_sign_extension.c
    function: main
    rule: out-of-bounds-write
    code: sprintf(esc, "%%%02X", (unsigned) * p)
    level: error
    capacity: 4
    id: ce839cedd62f
    reason: Present when strgate was adopted.
  - path: content/restore_separator_rejoins.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(user, principal)
    level: error
    capacity: 16
    id: 2be67d81f1dc
    reason: Present when strgate was adopted.
  - path: content/search_list_double_nul.c
    function: main
    rule: out-of-bounds-read
    code: '*s'
    level: error
    capacity: 11
    id: 2b7e673fb4af
    reason: Present when strgate was adopted.
  - path: content/state_name_literal_choice.c
    function: main
    rule: out-of-bounds-write
    code: 'strcpy(column, state_name(argc > 1 ? strtol(argv[1], NULL, 10) : 0))'
    level: error
    capacity: 12
    id: fcab35568061
    reason: Present when strgate was adopted.
  - path: content/strcspn_step_over_delimiter.c
    function: main
    rule: out-of-bounds-read
    code: '*value'
    level: error
    id: f169449ae048
    reason: Present when strgate was adopted.
  - path: content/strrchr_known_slash.c
    function: main
    rule: null-dereference
    code: '*slash'
    level: error
    id: 628c05cf1974
    reason: Present when strgate was adopted.
  - path: content/strsep_second_piece.c
    function: main
    rule: null-dereference
    code: port[0]
    level: error
    id: 20903040235b
    reason: Present when strgate was adopted.
  - path: content/strspn_digit_histogram.c
    function: main
    rule: out-of-bounds-write
    code: tally[number[i] - '0']
    level: error
    capacity: 40
    id: 82e054bcbdb2
    reason: Present when strgate was adopted.
  - path: content/two_digit_year_atoi.c
    function: main
    rule: out-of-bounds-write
    code: seen[atoi(yy)]
    level: error
    capacity: 99
    id: d364d1093406
    reason: Present when strgate was adopted.
  - path: content/version_strchr_bounded.c
    function: main
    rule: out-of-bounds-write
    code: memcpy(major, version, (size_t)(dot - version))
    level: error
    capacity: 4
    id: c8cb266f4d1c
    reason: Present when strgate was adopted.
  - path: copy/config_key_memcpy_span.c
    function: main
    rule: out-of-bounds-write
    code: memcpy(key, line, klen)
    level: error
    capacity: 32
    id: af8a0bf7eaac
    reason: Present when strgate was adopted.
  - path: copy/home_dup_malloc_strlen.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(parent, home)
    level: error
    id: 17aeca0d00c9
    reason: Present when strgate was adopted.
  - path: copy/hostname_guard_off_by_one.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(host, argv[1])
    level: error
    capacity: 64
    id: 5b13cabc16f4
    reason: Present when strgate was adopted.
  - path: copy/label_wcscat_allocation.c
    function: main
    rule: out-of-bounds-write
    code: wcscat(label, mark)
    level: error
    capacity: 113
    id: eb9138d8a267
    reason: Present when strgate was adopted.
  - path: copy/passwd_scanset_width.c
    function: main
    rule: out-of-bounds-write
    code: scanf("%[^:\n]", user)
    level: error
    capacity: 33
    id: e4eb8f0e6f4f
    reason: Present when strgate was adopted.
  - path: copy/path_three_part_sum.c
    function: main
    rule: out-of-bounds-write
    code: strcat(path, name)
    level: error
    capacity: 128
    id: 0d0e9a86a6d2
    reason: Present when strgate was adopted.
  - path: copy/pidfile_sprintf_precision.c
    function: main
    rule: out-of-bounds-write
    code: sprintf(pidfile, "/var/run/%32s.pid", instance)
    level: error
    capacity: 48
    id: 5135aa07cec8
    reason: Present when strgate was adopted.
  - path: copy/prompt_fgets_after_prefix.c
    function: main
    rule: out-of-bounds-write
    code: fgets(header + used, HEADER_LEN, stdin)
    level: error
    capacity: 78
    id: ba77131eb00e
    reason: Present when strgate was adopted.
  - path: copy/query_snprintf_offset.c
    function: main
    rule: out-of-bounds-write
    code: snprintf(query + n, sizeof query - n, "&page=%s", argv[2])
    level: error
    capacity: 80
    id: a246f52e4f6a
    reason: Present when strgate was adopted.
  - path: copy/recipient_list_strcat_loop.c
    function: main
    rule: out-of-bounds-write
    code: strcat(list, argv[i])
    level: error
    capacity: 120
    id: 8ec3ed2d8114
    reason: Present when strgate was adopted.
  - path: copy/recipient_list_strcat_loop.c
    function: main
    rule: out-of-bounds-write
    code: strcat(strcat(list, argv[i]), ",")
    level: error
    capacity: 120
    id: 7f7167b6a452
    reason: Present when strgate was adopted.
  - path: copy/request_line_sscanf_width.c
    function: main
    rule: out-of-bounds-write
    code: sscanf(line, "%7s %128s %15s", method, target, version)
    level: error
    capacity: 128
    id: c81e9a29bb61
    reason: Present when strgate was adopted.
  - path: copy/session_sizeof_pointer.c
    function: main
    rule: out-of-bounds-write
    code: memset(s, 0, sizeof(struct session))
    level: error
    capacity: 8
    id: 995488cb8347
    reason: Present when strgate was adopted.
  - path: copy/session_sizeof_pointer.c
    function: main
    rule: out-of-bounds-write
    code: 'snprintf(s->user, sizeof s->user, "%s", argc > 1 ? argv[1] : "nobody")'
    level: error
    capacity: 8
    id: 21b03fa43058
    reason: Present when strgate was adopted.
  - path: copy/strip_dot_slash_in_place.c
    function: main
    rule: overlapping-copy
    code: memcpy(path, path + 2, len - 1)
    level: error
    id: 33f47015971f
    reason: Present when strgate was adopted.
  - path: copy/title_mbstowcs_byte_count.c
    function: main
    rule: out-of-bounds-write
    code: mbstowcs(title, argv[1], sizeof title)
    level: error
    capacity: 160
    id: 898fee3416ac
    reason: Present when strgate was adopted.
  - path: copy/user_agent_strncat_room.c
    function: main
    rule: out-of-bounds-write
    code: strncat(agent, suffix, room)
    level: error
    capacity: 48
    id: 3f0b1dd37670
    reason: Present when strgate was adopted.
  - path: copy/volume_label_source_overread.c
    function: main
    rule: out-of-bounds-read
    code: memcpy(field, label, sizeof field)
    level: error
    id: fa0c6413000c
    reason: Present when strgate was adopted.
  - path: injection/build_id_parsed_then_raw.c
    function: main
    rule: command-injection
    code: run_hook(line)
    level: error
    id: 4d35c5e3f7bb
    reason: Present when strgate was adopted.
  - path: injection/error_wrapper_formatted_twice.c
    function: main
    rule: format-string
    code: report(msg)
    level: error
    id: 7dc5e03fad8f
    reason: Present when strgate was adopted.
  - path: injection/job_number_system.c
    function: main
    rule: command-injection
    code: system(command)
    level: error
    id: 25f1adb0542f
    reason: Present when strgate was adopted.
  - path: injection/motd_printf_format.c
    function: main
    rule: format-string
    code: printf(line)
    level: error
    id: '738e28677459'
    reason: Present when strgate was adopted.
  - path: injection/number_format_from_environment.c
    function: main
    rule: format-string
    code: snprintf(text, sizeof text, count_format(), (unsigned)argc)
    level: error
    id: e93d85d2486b
    reason: Present when strgate was adopted.
  - path: injection/topic_allow_list_popen.c
    function: main
    rule: command-injection
    code: popen(command, "r")
    level: error
    id: 945c59f4a06f
    reason: Present when strgate was adopted.
  - path: integers/chunk_length_plus_header_wraps.c
    function: main
    rule: out-of-bounds-write
    code: fread(chunk + CHUNK_HEADER, 1, len, stdin)
    level: error
    capacity: 128
    id: '86055312e167'
    reason: Present when strgate was adopted.
  - path: integers/class_table_signed_char.c
    function: main
    rule: out-of-bounds-read
    code: is_plain_word(argv[i])
    level: error
    capacity: 256
    id: 00fbeeb9f432
    reason: Present when strgate was adopted.
  - path: integers/content_length_negative.c
    function: main
    rule: out-of-bounds-write
    code: fread(body, 1, length, stdin)
    level: error
    capacity: 256
    id: 5bca36f81646
    reason: Present when strgate was adopted.
  - path: integers/image_size_signed_product.c
    function: main
    rule: integer-overflow
    code: width * height
    level: error
    id: ba1d98b3e0fa
    reason: Present when strgate was adopted.
  - path: integers/image_size_signed_product.c
    function: main
    rule: integer-overflow
    code: width * height * 4
    level: error
    id: 532bb39fb3e3
    reason: Present when strgate was adopted.
  - path: integers/label_length_truncated.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(wire + 1, argv[1])
    level: error
    capacity: 65
    id: e99af5c96aeb
    reason: Present when strgate was adopted.
  - path: integers/listing_columns_narrow_terminal.c
    function: main
    rule: division-by-zero
    code: (size_t)i % columns
    level: error
    id: 87dad970c1f9
    reason: Present when strgate was adopted.
  - path: integers/mean_line_length_no_lines.c
    function: main
    rule: division-by-zero
    code: bytes / lines
    level: error
    id: c641fc77c8c6
    reason: Present when strgate was adopted.
  - path: integers/suffix_offset_underflow.c
    function: main
    rule: out-of-bounds-read
    code: has_suffix(name, ".conf")
    level: error
    capacity: 64
    id: a68b8aeb8632
    reason: Present when strgate was adopted.
  - path: library/channel_hook_slot.c
    function: channel_set_hook
    rule: out-of-bounds-write
    code: hooks[channel]
    level: error
    capacity: 128
    id: c6020fedbe51
    reason: Present when strgate was adopted.
  - path: library/csv_quote_doubling.c
    function: csv_escape
    rule: out-of-bounds-write
    code: 'sprintf(q, "%s%c", *field == ''"'' ? "\"" : "", *field)'
    level: error
    id: 9d5671417956
    reason: Present when strgate was adopted.
  - path: library/endpoint_describe_offset.c
    function: endpoint_describe
    rule: out-of-bounds-write
    code: snprintf(buf + n, size - n, ":%u", ep->port)
    level: error
    id: 6b2fa564f9fe
    reason: Present when strgate was adopted.
  - path: library/env_lookup_prefix_room.c
    function: option_from_env
    rule: out-of-bounds-write
    code: format_key(var + used, sizeof var, section, name)
    level: error
    capacity: 64
    id: 8af3e16fce7f
    reason: Present when strgate was adopted.
  - path: library/glob_count_trailing_escape.c
    function: glob_count_wildcards
    rule: out-of-bounds-read
    code: '*p'
    level: error
    id: 5e6c2ebf1df4
    reason: Present when strgate was adopted.
  - path: library/header_value_clamp.c
    function: header_get_value
    rule: out-of-bounds-write
    code: buf[len]
    level: error
    id: 4b6944771a6a
    reason: Present when strgate was adopted.
  - path: library/hex_encode_capacity.c
    function: hex_encode
    rule: out-of-bounds-write
    code: out[2 * in_len]
    level: error
    id: 7739c84389c9
    reason: Present when strgate was adopted.
  - path: library/json_write_long_digits.c
    function: json_write_integer
    rule: out-of-bounds-write
    code: sprintf(digits, "%ld", value)
    level: error
    capacity: 12
    id: bb8a5d28463b
    reason: Present when strgate was adopted.
  - path: library/locale_language_strncpy.c
    function: locale_language
    rule: unterminated-string
    code: strrchr(lang, '_')
    level: error
    capacity: 16
    id: 1e73b0738a67
    reason: Present when strgate was adopted.
  - path: library/lockfile_name_local.c
    function: db_remove_lock
    rule: out-of-bounds-write
    code: sprintf(lock, "%s.lock", db_path)
    level: error
    capacity: 256
    id: be18356dc913
    reason: Present when strgate was adopted.
  - path: library/log_level_name_range.c
    function: log_level_name
    rule: out-of-bounds-read
    code: level_names[level]
    level: error
    capacity: 48
    id: 65bdbc522ad4
    reason: Present when strgate was adopted.
  - path: library/metric_format_double.c
    function: metric_format
    rule: out-of-bounds-write
    code: sprintf(text, "%.3f", reading)
    level: error
    capacity: 32
    id: 00c7b12bd17b
    reason: Present when strgate was adopted.
  - path: library/mime_type_fold_size.c
    function: mime_is_text
    rule: out-of-bounds-write
    code: fold_token(type, MIME_HEADER_MAX, content_type)
    level: error
    capacity: 48
    id: 3cc64918208e
    reason: Present when strgate was adopted.
  - path: library/path_join_separator.c
    function: path_join
    rule: out-of-bounds-write
    code: memcpy(path + dlen, name, nlen + 1)
    level: error
    id: 54fcd2fd6fba
    reason: Present when strgate was adopted.
  - path: library/peer_from_options_field.c
    function: peer_new
    rule: out-of-bounds-write
    code: strcpy(p->host, opts->host)
    level: error
    capacity: 64
    id: 10ba9e6a78c6
    reason: Present when strgate was adopted.
  - path: library/percent_decode_lookahead.c
    function: url_decode
    rule: out-of-bounds-read
    code: s[2]
    level: error
    id: 267d8b80edd1
    reason: Present when strgate was adopted.
  - path: library/reader_u32_remaining.c
    function: reader_get_u32
    rule: out-of-bounds-read
    code: r->data[r->pos + 3]
    level: error
    id: 8eb2f6df8149
    reason: Present when strgate was adopted.
  - path: library/scan_uint_end_order.c
    function: scan_uint
    rule: out-of-bounds-read
    code: '*p'
    level: error
    id: 9bfdb4fb6f2e
    reason: Present when strgate was adopted.
  - path: library/setting_value_strchr_set.c
    function: setting_value
    rule: out-of-bounds-read
    code: '*p'
    level: error
    id: b9bcf80218f3
    reason: Present when strgate was adopted.
  - path: library/tlv_find_header_guard.c
    function: tlv_find
    rule: out-of-bounds-read
    code: buf[off + 1]
    level: error
    id: 3cf2c116ee38
    reason: Present when strgate was adopted.
  - path: lifetime/cursor_stale_after_realloc.c
    function: main
    rule: use-after-free
    code: header[1]
    level: error
    id: 25016742dbd7
    reason: Present when strgate was adopted.
  - path: lifetime/error_path_frees_twice.c
    function: main
    rule: double-free
    code: setting_clear(&s)
    level: error
    id: 0402e4ce6f32
    reason: Present when strgate was adopted.
  - path: lifetime/free_after_skipping_blanks.c
    function: main
    rule: invalid-free
    code: free(title)
    level: error
    id: 10c2bef7a9da
    reason: Present when strgate was adopted.
  - path: lifetime/list_free_then_next.c
    function: main
    rule: use-after-free
    code: job->next
    level: error
    id: 0cf7f6c6c4f9
    reason: Present when strgate was adopted.
  - path: lifetime/service_lookup_null.c
    function: main
    rule: null-dereference
    code: s->port
    level: error
    id: 6845e0931e41
    reason: Present when strgate was adopted.
  - path: lifetime/setter_frees_its_argument.c
    function: main
    rule: use-after-free
    code: set_subject(&m, m.subject + 4)
    level: error
    id: de91922427af
    reason: Present when strgate was adopted.
  - path: lifetime/small_buffer_or_heap_free.c
    function: print_lower
    rule: invalid-free
    code: free(buf)
    level: error
    id: 90f098d4006c
    reason: Present when strgate was adopted.
  - path: lifetime/term_getenv_unset.c
    function: main
    rule: null-dereference
    code: has_colour(term)
    level: error
    id: 050ab69b351e
    reason: Present when strgate was adopted.
  - path: loops/bracket_stack_switch.c
    function: main
    rule: out-of-bounds-read
    code: expect[--depth]
    level: error
    capacity: 32
    id: 35b95d4c3f93
    reason: Present when strgate was adopted.
  - path: loops/continuation_goto_refill.c
    function: main
    rule: out-of-bounds-write
    code: logical[len++]
    level: error
    capacity: 100
    id: b0530898fbc5
    reason: Present when strgate was adopted.
  - path: loops/decimal_digits_do_while.c
    function: main
    rule: out-of-bounds-write
    code: '*--p'
    level: error
    capacity: 11
    id: 432f745c9e6f
    reason: Present when strgate was adopted.
  - path: loops/digest_hex_encode.c
    function: main
    rule: out-of-bounds-write
    code: hex[2 * n]
    level: error
    capacity: 40
    id: ef59e7aa46cc
    reason: Present when strgate was adopted.
  - path: loops/expand_tabs_two_cursors.c
    function: main
    rule: out-of-bounds-write
    code: out[w++]
    level: error
    capacity: 78
    id: d4286c8dc224
    reason: Present when strgate was adopted.
  - path: loops/field_length_test_order.c
    function: main
    rule: out-of-bounds-read
    code: field[len]
    level: error
    capacity: 24
    id: 19a7eb540e54
    reason: Present when strgate was adopted.
  - path: loops/getopt_include_dirs.c
    function: main
    rule: out-of-bounds-write
    code: dirs[ndirs++]
    level: error
    capacity: 80
    id: e5585d03855e
    reason: Present when strgate was adopted.
  - path: loops/option_value_missing.c
    function: main
    rule: null-dereference
    code: output[0]
    level: error
    id: f83527d8373c
    reason: Present when strgate was adopted.
  - path: loops/option_walk_pointer_end.c
    function: main
    rule: out-of-bounds-read
    code: '*p++'
    level: error
    capacity: 64
    id: f87a0ff09253
    reason: Present when strgate was adopted.
  - path: loops/padding_pointer_past_end.c
    function: main
    rule: invalid-pointer-arithmetic
    code: p + len
    level: warning
    capacity: 32
    id: b442b99d74ac
    reason: Present when strgate was adopted.
  - path: loops/quote_escape_doubles.c
    function: main
    rule: out-of-bounds-write
    code: '*o++'
    level: error
    id: de86b2f5e806
    reason: Present when strgate was adopted.
  - path: loops/screen_grid_swapped_bounds.c
    function: main
    rule: out-of-bounds-write
    code: screen[row][col++]
    level: error
    capacity: 320
    id: 7aef276f33b1
    reason: Present when strgate was adopted.
  - path: loops/skip_comment_to_newline.c
    function: main
    rule: out-of-bounds-read
    code: '*p'
    level: error
    id: 8550c01cd434
    reason: Present when strgate was adopted.
  - path: loops/split_words_sentinel.c
    function: main
    rule: out-of-bounds-write
    code: words[count]
    level: error
    capacity: 64
    id: a8ee83c84960
    reason: Present when strgate was adopted.
  - path: loops/trim_backward_all_blank.c
    function: main
    rule: out-of-bounds-read
    code: end[-1]
    level: error
    capacity: 160
    id: 4f534b2f97db
    reason: Present when strgate was adopted.
  - path: loops/unescape_trailing_backslash.c
    function: main
    rule: out-of-bounds-read
    code: '*p'
    level: error
    id: 8e71c605b76c
    reason: Present when strgate was adopted.
  - path: loops/word_copy_terminator_slot.c
    function: main
    rule: out-of-bounds-write
    code: word[i]
    level: error
    capacity: 32
    id: 79e7f40cd595
    reason: Present when strgate was adopted.
  - path: structs/account_name_into_next_field.c
    function: main
    rule: out-of-bounds-write
    code: strcpy(acct.name, argv[1])
    level: error
    capacity: 16
    id: 6443c2b52aec
    reason: Present when strgate was adopted.
  - path: structs/address_union_by_family.c
    function: main
    rule: out-of-bounds-write
    code: memcpy(ep.u.v4.addr, msg + 2, len)
    level: error
    capacity: 4
    id: ee5d6a5bed70
    reason: Present when strgate was adopted.
  - path: structs/archive_header_mode_terminator.c
    function: main
    rule: out-of-bounds-write
    code: sprintf(hdr.mode, "%08o", mode & 07777)
    level: error
    capacity: 8
    id: ca52ab411a6b
    reason: Present when strgate was adopted.
  - path: structs/history_ring_wrap.c
    function: main
    rule: out-of-bounds-write
    code: ring_put(&history, (unsigned char)c)
    level: error
    capacity: 32
    id: 1eadc11714fa
    reason: Present when strgate was adopted.
  - path: structs/mount_table_sizeof_count.c
    function: main
    rule: out-of-bounds-write
    code: table[count++]
    level: error
    capacity: 768
    id: 429f8f1c1d98
    reason: Present when strgate was adopted.
  - path: structs/offset_vector_realloc_bytes.c
    function: main
    rule: out-of-bounds-write
    code: offsets_push(&lines, pos)
    level: error
    id: 994fb297a810
    reason: Present when strgate was adopted.
  - path: structs/ping_record_claimed_length.c
    function: main
    rule: out-of-bounds-read
    code: build_pong(reply, &rec)
    level: error
    capacity: 64
    id: be6ffe3fe5ed
    reason: Present when strgate was adopted.
  - path: structs/reader_cursor_skip.c
    function: main
    rule: out-of-bounds-read
    code: reader_byte(&r)
    level: error
    capacity: 40
    id: 47933fd4e565
    reason: Present when strgate was adopted.
  - path: structs/sample_table_flexible_elements.c
    function: main
    rule: out-of-bounds-write
    code: fread(t->samples, sizeof t->samples[0], (size_t)count, stdin)
    level: error
    id: 9577de93f617
    reason: Present when strgate was adopted.
  - path: structs/symbol_flexible_array.c
    function: symbol_new
    rule: out-of-bounds-write
    code: strcpy(sym->name, name)
    level: error
    id: 978520584fc6
    reason: Present when strgate was adopted.
  - path: structs/value_union_inline_text.c
    function: value_set
    rule: out-of-bounds-write
    code: strcpy(v->u.text, s)
    level: error
    capacity: 24
    id: e5c5469c7269
    reason: Present when strgate was adopted.
  - path: terminator/archive_name_field_as_string.c
    function: main
    rule: unterminated-string
    code: printf("member %s\n", name)
    level: error
    capacity: 16
    id: a204e3a9a67f
    reason: Present when strgate was adopted.
  - path: terminator/banner_read_then_search.c
    function: main
    rule: unterminated-string
    code: strstr(banner, "ESMTP")
    level: error
    capacity: 96
    id: 3ddbf6aea461
    reason: Present when strgate was adopted.
  - path: terminator/chomp_line_starting_with_nul.c
    function: main
    rule: out-of-bounds-write
    code: line[len - 1]
    level: error
    capacity: 100
    id: e7bb625ac1f5
    reason: Present when strgate was adopted.
  - path: terminator/ifname_strncpy_full.c
    function: main
    rule: unterminated-string
    code: printf("bringing up %s now\n", ifname)
    level: error
    capacity: 16
    id: 9cf4183312fd
    reason: Present when strgate was adopted.
  - path: terminator/locale_strncpy_last_byte.c
    function: main
    rule: unterminated-string
    code: strlen(name)
    level: error
    capacity: 24
    id: 14a8445e7ce8
    reason: Present when strgate was adopted.
  - path: terminator/prefix_trailing_slash_empty.c
    function: main
    rule: out-of-bounds-read
    code: prefix[strlen(prefix) - 1]
    level: error
    capacity: 128
    id: ab11434a8b35
    reason: Present when strgate was adopted.
  - path: terminator/readlink_error_as_index.c
    function: main
    rule: out-of-bounds-write
    code: dest[n]
    level: error
    capacity: 256
    id: ec6ef005e89c
    reason: Present when strgate was adopted.
  - path: terminator/readlink_error_as_index.c
    function: main
    rule: unterminated-string
    code: strrchr(dest, '/')
    level: error
    capacity: 256
    id: ac96cf3b02f4
    reason: Present when strgate was adopted.
  - path: terminator/readlink_full_buffer.c
    function: main
    rule: out-of-bounds-write
    code: target[len]
    level: error
    capacity: 64
    id: fd80155efeca
    reason: Present when strgate was adopted.
  - path: terminator/scheme_memcpy_no_nul.c
    function: main
    rule: unterminated-string
    code: puts(scheme)
    level: error
    capacity: 16
    id: a55be754b6bc
    reason: Present when strgate was adopted.
  - path: terminator/slurp_fread_exact_size.c
    function: main
    rule: out-of-bounds-write
    code: text[n]
    level: error
    capacity: 256
    id: 998caef1e9fa
    reason: Present when strgate was adopted.
