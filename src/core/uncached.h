/* Streaming stores, which go past the cache and so need not read each line before they write it. */
#ifndef SC_UNCACHED_H
#define SC_UNCACHED_H

#include <stdbool.h>
#include <string.h>

enum { SC_LINE_BYTES = 64 };

#ifdef __x86_64__

/* They gain a fifth on AMD's Zen. Other processors keep ordinary stores until they are measured. */
static inline bool sc_uncached_copy_gains(void) { return __builtin_cpu_is("amd"); }

/* Copies whole cache lines, to an address that is aligned to one. */
static inline void sc_copy_uncached(char *to, const char *from, size_t bytes) {
    typedef long long pair __attribute__((vector_size(16)));
#pragma GCC unroll 4
    for (size_t at = 0; at < bytes; at += sizeof(pair)) {
        pair words;
        memcpy(&words, from + at, sizeof words);
#ifdef __clang__
        __builtin_nontemporal_store(words, (pair *)(to + at));
#else
        __builtin_ia32_movntdq((pair *)(to + at), words);
#endif
    }
}

/* Until this, another thread may see later stores before those. */
static inline void sc_finish_uncached(void) { __builtin_ia32_sfence(); }

#else

static inline bool sc_uncached_copy_gains(void) { return false; }
static inline void sc_copy_uncached(char *to, const char *from, size_t bytes) {
    memcpy(to, from, bytes);
}
static inline void sc_finish_uncached(void) {}

#endif

#endif
