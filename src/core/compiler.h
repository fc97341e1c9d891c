/* What the library asks of the compiler beyond C11. */
#ifndef SC_COMPILER_H
#define SC_COMPILER_H

/* Forced inlining would make a build that checks invariants several times slower to compile. */
#ifdef SC_CHECK_INVARIANTS
#define SC_INLINE static inline
#else
#define SC_INLINE static inline __attribute__((always_inline))
#endif
#define SC_NO_INLINE static __attribute__((noinline))

/* States a rule that the code beside it relies on. Only unoptimised and sanitised builds
 * check it, since a release never aborts. */
#ifdef SC_CHECK_INVARIANTS
#include <assert.h>
#define SC_ASSERT(condition) assert(condition)
#else
#define SC_ASSERT(condition) ((void)sizeof(condition))
#endif

#endif
