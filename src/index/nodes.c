#include "nodes.h"

#include <math.h>

static size_t parents_of(size_t children) { return (children + SC_FAN_OUT - 1) / SC_FAN_OUT; }

size_t sc_plan_levels(size_t leaves, size_t *level_start, size_t *levels) {
    size_t total = 0, count = leaves;
    *levels = 0;
    do {
        level_start[(*levels)++] = total;
        count = parents_of(count);
        total += count;
    } while (count > 1);
    return total;
}

void sc_fill_upper_levels(sc_node *nodes, size_t leaves) {
    for (size_t children = leaves;; children = parents_of(children)) {
        const size_t count = parents_of(children);
        for (size_t child = children; child < count * SC_FAN_OUT; child++) {
            sc_set_child_box(nodes, child, &(sc_box){{NAN, NAN}, {NAN, NAN}});
        }
        if (count == 1) {
            return;
        }
        for (size_t i = 0; i < count; i++) {
            sc_box box = sc_child_box(&nodes[i], 0);
            for (size_t child = 1; child < SC_FAN_OUT; child++) {
                const sc_box own = sc_child_box(&nodes[i], child);
                sc_box_join(&box, &own);
            }
            sc_set_child_box(nodes + count, i, &box);
        }
        nodes += count;
    }
}
