/* a * b + c rounded once, where that can be had cheaply. */
#ifndef SC_FUSED_H
#define SC_FUSED_H

#include <math.h>
#include <stdbool.h>

#if defined(__MINGW32__) && defined(__x86_64__) && !defined(__FMA__)

/* MinGW's fma rounds more than once, so only the CPU's own will do. */
static inline bool sc_can_fuse(void) {
    __builtin_cpu_init();
    return __builtin_cpu_supports("fma");
}
__attribute__((target("fma"))) static inline double sc_fuse(double a, double b, double c) {
    return __builtin_fma(a, b, c);
}

#else

static inline bool sc_can_fuse(void) { return true; }
static inline double sc_fuse(double a, double b, double c) { return fma(a, b, c); }

#endif

#endif
