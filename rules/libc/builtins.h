/* The builtins of GCC and Clang. `__builtin_x` also finds the contract of x.
 *
 * `T` stands for the type that the call has.
 */

/*$ ensures: return == value; */
long __builtin_expect(long value, long expected),
    __builtin_expect_with_probability(long value, long expected, double probability);

/*$ ensures: false; */
void __builtin_unreachable(void), __builtin_trap(void);

/*$ ensures: condition != 0; */
void __builtin_assume(long condition);

/*$ ensures: return == p; */
void *__builtin_assume_aligned(const void *p, size_t alignment, ...);

/*$
 * // It depends on the optimiser, so the result is left open.
 * assigns: nothing;
 */
size_t __builtin_object_size(const void *p, int kind),
    __builtin_dynamic_object_size(const void *p, int kind);

/*$ ensures: return in [0, 1]; */
int __builtin_constant_p(T value), __builtin_parity(unsigned x), __builtin_parityl(unsigned long x),
    __builtin_parityll(unsigned long long x);

/*$
 * requires: valid_string(feature);
 * ensures: return >= 0;
 */
int __builtin_cpu_supports(const char *feature);

/*$ assigns: nothing; */
void __builtin_prefetch(const void *p, ...), __builtin_cpu_init(void), __sync_synchronize(void),
    __atomic_thread_fence(int order), __atomic_signal_fence(int order);

/*$ assigns: nothing; */
void *__builtin_return_address(unsigned level), *__builtin_frame_address(unsigned level);

/*$ ensures: return in [0, 8 * sizeof(unsigned)); */
int __builtin_clz(unsigned x), __builtin_ctz(unsigned x);

/*$ ensures: return in [0, 8 * sizeof(unsigned long)); */
int __builtin_clzl(unsigned long x), __builtin_ctzl(unsigned long x);

/*$ ensures: return in [0, 8 * sizeof(unsigned long long)); */
int __builtin_clzll(unsigned long long x), __builtin_ctzll(unsigned long long x);

/*$
 * case "zero" { assumes: x == 0; ensures: return == 0; }
 * case "bits set" { assumes: x != 0; ensures: return in [1, 8 * sizeof(int)]; }
 */
int __builtin_popcount(unsigned x), ffs(int x), fls(int x);

/*$
 * case "zero" { assumes: x == 0; ensures: return == 0; }
 * case "bits set" { assumes: x != 0; ensures: return in [1, 8 * sizeof(long)]; }
 */
int __builtin_popcountl(unsigned long x), ffsl(long x), flsl(long x);

/*$
 * case "zero" { assumes: x == 0; ensures: return == 0; }
 * case "bits set" { assumes: x != 0; ensures: return in [1, 8 * sizeof(long long)]; }
 */
int __builtin_popcountll(unsigned long long x), ffsll(long long x), flsll(long long x);

/*$
 * requires: valid_range(out, 1);
 * assigns: *out;
 * case "fits" { ensures: (*out)' == a + b and return == 0; }
 * case "overflowed" { ensures: return == 1; }
 */
int __builtin_add_overflow(T a, T b, T *out), __builtin_sadd_overflow(T a, T b, T *out),
    __builtin_saddl_overflow(T a, T b, T *out), __builtin_saddll_overflow(T a, T b, T *out),
    __builtin_uadd_overflow(T a, T b, T *out), __builtin_uaddl_overflow(T a, T b, T *out),
    __builtin_uaddll_overflow(T a, T b, T *out);

/*$
 * requires: valid_range(out, 1);
 * assigns: *out;
 * case "fits" { ensures: (*out)' == a - b and return == 0; }
 * case "overflowed" { ensures: return == 1; }
 */
int __builtin_sub_overflow(T a, T b, T *out), __builtin_ssub_overflow(T a, T b, T *out),
    __builtin_ssubl_overflow(T a, T b, T *out), __builtin_ssubll_overflow(T a, T b, T *out),
    __builtin_usub_overflow(T a, T b, T *out), __builtin_usubl_overflow(T a, T b, T *out),
    __builtin_usubll_overflow(T a, T b, T *out);

/*$
 * requires: valid_range(out, 1);
 * assigns: *out;
 * case "fits" { ensures: (*out)' == a * b and return == 0; }
 * case "overflowed" { ensures: return == 1; }
 */
int __builtin_mul_overflow(T a, T b, T *out), __builtin_smul_overflow(T a, T b, T *out),
    __builtin_smull_overflow(T a, T b, T *out), __builtin_smulll_overflow(T a, T b, T *out),
    __builtin_umul_overflow(T a, T b, T *out), __builtin_umull_overflow(T a, T b, T *out),
    __builtin_umulll_overflow(T a, T b, T *out);

/*$
 * requires: valid_range(p, 1);
 * assigns: *p;
 */
T __atomic_fetch_add(T *p, T value, int order), __atomic_fetch_sub(T *p, T value, int order),
    __atomic_fetch_and(T *p, T value, int order), __atomic_fetch_or(T *p, T value, int order),
    __atomic_fetch_xor(T *p, T value, int order), __atomic_fetch_nand(T *p, T value, int order),
    __atomic_add_fetch(T *p, T value, int order), __atomic_sub_fetch(T *p, T value, int order),
    __atomic_and_fetch(T *p, T value, int order), __atomic_or_fetch(T *p, T value, int order),
    __atomic_xor_fetch(T *p, T value, int order), __atomic_nand_fetch(T *p, T value, int order),
    __atomic_exchange_n(T *p, T value, int order), __atomic_test_and_set(T *p, int order),
    __sync_fetch_and_add(T *p, T value, ...), __sync_fetch_and_sub(T *p, T value, ...),
    __sync_fetch_and_and(T *p, T value, ...), __sync_fetch_and_or(T *p, T value, ...),
    __sync_fetch_and_xor(T *p, T value, ...), __sync_fetch_and_nand(T *p, T value, ...),
    __sync_add_and_fetch(T *p, T value, ...), __sync_sub_and_fetch(T *p, T value, ...),
    __sync_and_and_fetch(T *p, T value, ...), __sync_or_and_fetch(T *p, T value, ...),
    __sync_xor_and_fetch(T *p, T value, ...), __sync_nand_and_fetch(T *p, T value, ...),
    __sync_lock_test_and_set(T *p, T value, ...),
    __sync_val_compare_and_swap(T *p, T old, T value, ...),
    __sync_bool_compare_and_swap(T *p, T old, T value, ...);

/*$
 * requires: valid_range(p, 1);
 * assigns: *p;
 */
void __atomic_store_n(T *p, T value, int order), __atomic_store(T *p, T *value, int order),
    __atomic_clear(T *p, int order), __sync_lock_release(T *p, ...);

/*$ requires: readable(p, 1); */
T __atomic_load_n(const T *p, int order);

/*$
 * requires: readable(p, 1) and valid_range(out, 1);
 * assigns: *out;
 */
void __atomic_load(const T *p, T *out, int order);

/*$
 * requires: valid_range(p, 1) and valid_range(old, 1);
 * assigns: *p, *old;
 */
void __atomic_exchange(T *p, T *value, T *old, int order);

/*$
 * requires: valid_range(p, 1) and valid_range(old, 1);
 * assigns: *p, *old;
 * ensures: return in [0, 1];
 */
int __atomic_compare_exchange_n(T *p, T *old, T value, int weak, int success, int failure),
    __atomic_compare_exchange(T *p, T *old, T *value, int weak, int success, int failure);
