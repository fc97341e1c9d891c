/* Many files are compiled twice, with SC_BITS set to 32 and to 64. `real` is then float or double,
 * and SC_TYPED gives a function the matching suffix, so that both builds can be linked together. */
#ifndef SC_REAL_H
#define SC_REAL_H

#include <float.h>
#include <simdclip/simdclip.h>

#define SC_PASTE_NOW(a, b) a##b
#define SC_PASTE(a, b) SC_PASTE_NOW(a, b)

#if SC_BITS == 32
typedef float real;
#define SC_TYPE SIMDCLIP_F32
#define SC_TYPED(name) SC_PASTE(name, _f32)
#define SC_KIND(name) name##_F32
#define REAL_MAX FLT_MAX
#define REAL_MIN FLT_MIN
#define REAL_ROUNDOFF 0x1p-24F   /* "u" in the error bounds */
#define REAL_WHOLE_LIMIT 0x1p24F /* every integer below it is a real */
#elif SC_BITS == 64
typedef double real;
#define SC_TYPE SIMDCLIP_F64
#define SC_TYPED(name) SC_PASTE(name, _f64)
#define SC_KIND(name) name##_F64
#define REAL_MAX DBL_MAX
#define REAL_MIN DBL_MIN
#define REAL_ROUNDOFF 0x1p-53
#define REAL_WHOLE_LIMIT 0x1p53
#else
#error "SC_BITS must be 32 or 64"
#endif

/* As the vector minimum and maximum do, these return `b` on a tie or a NaN. */
static inline real real_min(real a, real b) { return a < b ? a : b; }
static inline real real_max(real a, real b) { return a > b ? a : b; }
static inline real real_clamp(real value, real low, real high) {
    return real_min(real_max(value, low), high);
}
static inline real real_abs(real value) { return (real)__builtin_fabs(value); }
static inline bool real_finite(real value) { return real_abs(value) <= REAL_MAX; }

#endif
