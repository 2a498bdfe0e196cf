/* <math.h> and <fenv.h>. The analysis itself works out the functions that round, and their like. */

/*$ assigns: nothing; */
double acos(double x), asin(double x), atan(double x), cos(double x), sin(double x), tan(double x),
    acosh(double x), asinh(double x), atanh(double x), cosh(double x), sinh(double x),
    tanh(double x), exp(double x), exp2(double x), exp10(double x), expm1(double x), log(double x),
    log10(double x), log1p(double x), log2(double x), logb(double x), cbrt(double x),
    fabs(double x), sqrt(double x), erf(double x), erfc(double x), lgamma(double x),
    tgamma(double x), ceil(double x), floor(double x), nearbyint(double x), rint(double x),
    round(double x), trunc(double x), atan2(double x, double y), hypot(double x, double y),
    pow(double x, double y), fmod(double x, double y), remainder(double x, double y),
    copysign(double x, double y), nextafter(double x, double y), fdim(double x, double y),
    fmax(double x, double y), fmin(double x, double y), ldexp(double x, int power),
    scalbn(double x, int power), fma(double x, double y, double z);

/*$ assigns: nothing; */
float acosf(float x), asinf(float x), atanf(float x), cosf(float x), sinf(float x), tanf(float x),
    acoshf(float x), asinhf(float x), atanhf(float x), coshf(float x), sinhf(float x),
    tanhf(float x), expf(float x), exp2f(float x), exp10f(float x), expm1f(float x), logf(float x),
    log10f(float x), log1pf(float x), log2f(float x), logbf(float x), cbrtf(float x),
    fabsf(float x), sqrtf(float x), erff(float x), erfcf(float x), lgammaf(float x),
    tgammaf(float x), ceilf(float x), floorf(float x), nearbyintf(float x), rintf(float x),
    roundf(float x), truncf(float x), atan2f(float x, float y), hypotf(float x, float y),
    powf(float x, float y), fmodf(float x, float y), remainderf(float x, float y),
    copysignf(float x, float y), nextafterf(float x, float y), fdimf(float x, float y),
    fmaxf(float x, float y), fminf(float x, float y), ldexpf(float x, int power),
    scalbnf(float x, int power), fmaf(float x, float y, float z);

/*$ assigns: nothing; */
long double acosl(long double x), asinl(long double x), atanl(long double x), cosl(long double x),
    sinl(long double x), tanl(long double x), acoshl(long double x), asinhl(long double x),
    atanhl(long double x), coshl(long double x), sinhl(long double x), tanhl(long double x),
    expl(long double x), exp2l(long double x), exp10l(long double x), expm1l(long double x),
    logl(long double x), log10l(long double x), log1pl(long double x), log2l(long double x),
    logbl(long double x), cbrtl(long double x), fabsl(long double x), sqrtl(long double x),
    erfl(long double x), erfcl(long double x), lgammal(long double x), tgammal(long double x),
    ceill(long double x), floorl(long double x), nearbyintl(long double x), rintl(long double x),
    roundl(long double x), truncl(long double x), atan2l(long double x, long double y),
    hypotl(long double x, long double y), powl(long double x, long double y),
    fmodl(long double x, long double y), remainderl(long double x, long double y),
    copysignl(long double x, long double y), nextafterl(long double x, long double y),
    fdiml(long double x, long double y), fmaxl(long double x, long double y),
    fminl(long double x, long double y), ldexpl(long double x, int power),
    scalbnl(long double x, int power), fmal(long double x, long double y, long double z);

/*$
 * requires: valid_range(out, 1);
 * assigns: *out;
 */
double frexp(double x, int *out), modf(double x, double *out), remquo(double x, double y, int *out);

/*$ requires: valid_string(tag); */
double nan(const char *tag);

/*$
 * requires: valid_range(out, 1);
 * assigns: *out;
 */
float frexpf(float x, int *out), modff(float x, float *out), remquof(float x, float y, int *out);

/*$ requires: valid_string(tag); */
float nanf(const char *tag);

/*$
 * requires: valid_range(out, 1);
 * assigns: *out;
 */
long double frexpl(long double x, int *out), modfl(long double x, long double *out),
    remquol(long double x, long double y, int *out);

/*$ requires: valid_string(tag); */
long double nanl(const char *tag);

/*$ assigns: nothing; */
long lround(double x), lroundf(float x), lroundl(long double x), lrint(double x), lrintf(float x),
    lrintl(long double x);

/*$ assigns: nothing; */
long long llround(double x), llroundf(float x), llroundl(long double x), llrint(double x),
    llrintf(float x), llrintl(long double x);

/*$ assigns: nothing; */
int ilogb(double x), ilogbf(float x), ilogbl(long double x), __fpclassify(double x),
    __fpclassifyf(float x), __fpclassifyl(long double x), __isnan(double x), __isnanf(float x),
    __isnanl(long double x), __isinf(double x), __isinff(float x), __isinfl(long double x),
    __finite(double x), __finitef(float x), __finitel(long double x), __signbit(double x),
    __signbitf(float x), __signbitl(long double x), isnan(double x), isinf(double x),
    isfinite(double x), isnormal(double x), signbit(double x), finite(double x),
    __builtin_isinf_sign(double x), isgreater(double x, double y),
    isgreaterequal(double x, double y), isless(double x, double y), islessequal(double x, double y),
    islessgreater(double x, double y), isunordered(double x, double y),
    __builtin_fpclassify(int nan, int infinite, int normal, int subnormal, int zero, ...);

/*$ assigns: nothing; */
double __builtin_huge_val(void), __builtin_huge_valf(void), __builtin_huge_vall(void),
    __builtin_inf(void), __builtin_inff(void), __builtin_infl(void), drand48(void);

/*$ assigns: nothing; */
int fegetround(void), fesetround(int mode), feclearexcept(int flags), feraiseexcept(int flags),
    fetestexcept(int flags);

/*$
 * requires: valid_range(out, 1);
 * assigns: out[..];
 */
int fegetenv(fenv_t *out), feholdexcept(fenv_t *out), fegetexceptflag(fexcept_t *out, int flags);

/*$
 * // FE_DFL_ENV is a number in the place of a pointer, so nothing is required.
 * assigns: nothing;
 */
int fesetenv(const fenv_t *saved), feupdateenv(const fenv_t *saved),
    fesetexceptflag(const fexcept_t *saved, int flags);
