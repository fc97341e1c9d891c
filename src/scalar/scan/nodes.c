/* Tests the children of a tree node against a query. */
#include "dispatch/kernels.h"

#if SC_BITS == 64
unsigned SC_KERNEL(near_children)(const sc_node *node, const sc_query *query) {
    return sc_near_children(node, query);
}
#endif
