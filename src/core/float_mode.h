/* Switches to round-to-nearest with subnormals and no traps, and back.
 * The arithmetic must sit in another function, so that the compiler cannot move it across. */
#ifndef SC_FLOAT_MODE_H
#define SC_FLOAT_MODE_H

#include "compiler.h"

#include <stdbool.h>
#include <stdint.h>

#if defined(__x86_64__) || defined(__aarch64__)

typedef uint64_t sc_float_mode;

#ifdef __x86_64__
enum { SC_DEFAULT_MODE = 0x1f80, SC_STICKY_FLAGS = 0x3f };
static inline sc_float_mode sc_float_mode_get(void) { return __builtin_ia32_stmxcsr(); }
static inline void sc_float_mode_set(sc_float_mode mode) { __builtin_ia32_ldmxcsr((unsigned)mode); }
#else
enum { SC_DEFAULT_MODE = 0, SC_STICKY_FLAGS = 0 };
static inline sc_float_mode sc_float_mode_get(void) {
    sc_float_mode mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}
static inline void sc_float_mode_set(sc_float_mode mode) {
    __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}
#endif

static inline bool sc_float_mode_is_default(sc_float_mode mode) {
    return (mode & ~(sc_float_mode)SC_STICKY_FLAGS) == SC_DEFAULT_MODE;
}

static inline bool sc_float_mode_is_default_now(void) {
    return sc_float_mode_is_default(sc_float_mode_get());
}

static inline sc_float_mode sc_float_mode_enter(void) {
    const sc_float_mode mode = sc_float_mode_get();
    if (!sc_float_mode_is_default(mode)) {
        sc_float_mode_set(SC_DEFAULT_MODE);
    }
    return mode;
}

static inline void sc_float_mode_leave(sc_float_mode mode) {
    if (!sc_float_mode_is_default(mode)) {
        sc_float_mode_set(mode);
    }
}

#elif defined(__wasm__)

/* There is no other mode. */
typedef int sc_float_mode;
static inline bool sc_float_mode_is_default_now(void) { return true; }
static inline sc_float_mode sc_float_mode_enter(void) { return 0; }
static inline void sc_float_mode_leave(sc_float_mode mode) { (void)mode; }

#else

#include <fenv.h>
#include <float.h>

#if FLT_EVAL_METHOD != 0
#error "the error bounds need each operation rounded to its own type; try -msse2 -mfpmath=sse"
#endif

typedef fenv_t sc_float_mode;

/* There is no portable way to tell. */
static inline bool sc_float_mode_is_default_now(void) { return false; }

static inline sc_float_mode sc_float_mode_enter(void) {
    fenv_t mode;
    fegetenv(&mode);
    fesetenv(FE_DFL_ENV);
    return mode;
}

static inline void sc_float_mode_leave(sc_float_mode mode) { fesetenv(&mode); }

#endif

#endif
