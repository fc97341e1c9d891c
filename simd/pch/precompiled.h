/* Precompiled for each instruction set and type: the intrinsics are most of a kernel's build time.
 */
#include "vec/vec.h"
