/* Recognises the commonest call for segments, a "plain" one: an exact clip to a rectangle with no
 * options. It does so in a few instructions, which matters when it has few segments. Whatever is
 * not recognised takes the full checks, which name its fault if it has one. */
#ifndef SC_PLAIN_CALL_H
#define SC_PLAIN_CALL_H

#include "core/float_mode.h"
#include "dispatch/isa.h"

/* Whether the options are the defaults, but for the instruction set. */
static inline bool sc_options_are_plain(const simdclip_options *options) {
    uint64_t set = options->algorithm;
#pragma GCC unroll 8
    for (size_t at = offsetof(simdclip_options, keep); at < sizeof *options; at += sizeof set) {
        uint64_t bytes;
        __builtin_memcpy(&bytes, (const char *)options + at, sizeof bytes);
        set |= bytes;
    }
    return set == 0;
}

/* The instruction set for an exact clip to a valid rectangle, with no other option and in the
 * default floating-point mode. For any other call, SIMDCLIP_ISA_AUTO. */
static inline simdclip_isa sc_isa_of_plain_call(const simdclip_window *window,
                                                const simdclip_options *options) {
    const bool plain = window && window->shape == SIMDCLIP_RECT &&
                       (!options || sc_options_are_plain(options)) &&
                       sc_float_mode_is_default_now() && window->xmin <= window->xmax &&
                       window->ymin <= window->ymax;
    return __builtin_expect(plain, true)
               ? sc_isa_if_known(options ? options->isa : SIMDCLIP_ISA_AUTO)
               : SIMDCLIP_ISA_AUTO;
}

#endif
