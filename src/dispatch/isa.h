/* The cached choice of instruction set, for calls too short to afford a function call. */
#ifndef SC_ISA_H
#define SC_ISA_H

#include <simdclip/simdclip.h>
#include <stdatomic.h>

/* The low bits have one bit for each instruction set that runs here. From SC_DEFAULT_ISA_SHIFT up
 * is the default one, which is SIMDCLIP_ISA_AUTO if the environment names an unknown one. Zero
 * until simdclip_isa_resolve has been called. */
extern atomic_uint sc_isa_choice;
enum { SC_DEFAULT_ISA_SHIFT = 8 };

/* Resolves `isa` from the cache. Returns SIMDCLIP_ISA_AUTO if it is not known to run here. */
static inline simdclip_isa sc_isa_if_known(simdclip_isa isa) {
    const unsigned choice = atomic_load_explicit(&sc_isa_choice, memory_order_relaxed);
    const unsigned chosen =
        isa == SIMDCLIP_ISA_AUTO ? choice >> SC_DEFAULT_ISA_SHIFT : (unsigned)isa;
    return chosen < SC_DEFAULT_ISA_SHIFT && choice >> chosen & 1 ? (simdclip_isa)chosen
                                                                 : SIMDCLIP_ISA_AUTO;
}

#endif
