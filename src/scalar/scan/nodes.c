/* Tests the child boxes of a node in a bounding-box tree against a query, and returns a bit for
 * each that may meet it. This is the scalar reference for the SIMD version. Trees are always in
 * doubles. */
#include "dispatch/kernels.h"

#if SC_BITS == 64
unsigned SC_KERNEL(near_children)(const sc_node *node, const sc_query *query) {
    return sc_near_children(node, query);
}
#endif
