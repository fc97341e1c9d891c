/* Sorts the loops (candidate rings) that came from one polygon of the input, its "clipped part",
 * into shells and holes, and orients them. A loop that an odd number of others enclose is a hole of
 * the innermost of those. Enclosure is tested by casting a ray from one vertex.
 *
 * A loop is a cycle of chains, and a chain refers to a "run": consecutive edges with a binary tree
 * of boxes. Searches subtract their steps from a budget, and give up when it is negative. */
#include "nesting.h"

/* A vertex of a loop; `index` is below the chain's number of edges. */
typedef struct cursor {
    const sc_chain *chains;
    size_t count, chain, index;
} cursor;

static const double *point_at(const cursor *at) {
    return sc_chain_vertex(&at->chains[at->chain], at->index);
}

static void step(cursor *at, bool forwards) {
    if (forwards && ++at->index == at->chains[at->chain].run->edges) {
        at->chain = at->chain + 1 < at->count ? at->chain + 1 : 0;
        at->index = 0;
    } else if (!forwards && at->index-- == 0) {
        at->chain = (at->chain ? at->chain : at->count) - 1;
        at->index = at->chains[at->chain].run->edges - 1;
    }
}

/* The next vertex along the loop, in either direction, that is not a repeat of this one. */
static const double *neighbour(const cursor *from, bool forwards) {
    cursor at = *from;
    do {
        step(&at, forwards);
    } while (sc_same_place(point_at(&at), point_at(from)) &&
             (at.chain != from->chain || at.index != from->index));
    return point_at(&at);
}

/* 1 for a counter-clockwise loop, and -1 for a clockwise one. `left` is its least x, and the boxes
 * lead to a vertex with that x. There, a simple loop turns the way that it winds, or else goes
 * straight down (counter-clockwise) or up. */
static int winding_of(const sc_chain *chains, size_t count, double left) {
    cursor at = {chains, count, 0, 0};
    while (at.chain + 1 < count && chains[at.chain].run->box.low[0] != left) {
        at.chain++;
    }
    const sc_run *whole = chains[at.chain].run, *leaf = whole;
    while (leaf->half[0]) {
        if (leaf->half[0]->box.low[0] == left) {
            leaf = leaf->half[0];
        } else {
            at.index += leaf->half[0]->edges;
            leaf = leaf->half[1];
        }
    }
    while (sc_run_vertex(whole, at.index)[0] != left) {
        at.index++;
    }
    at.index = chains[at.chain].reversed ? whole->edges - at.index : at.index;
    if (at.index == whole->edges) {
        at.index--;
        step(&at, true);
    }
    const double *before = neighbour(&at, false), *after = neighbour(&at, true);
    const int turn = sc_orientation(before, point_at(&at), after);
    return turn ? turn : before[1] > after[1] ? 1 : -1;
}

int sc_part_winding(sc_area_work *work, uint32_t part) {
    sc_part *own = sc_part_at(work, part);
    if (!own->winding) {
        const sc_chain shell = {.run = sc_ring_at(work, own->first_ring)->run};
        own->winding = winding_of(&shell, 1, shell.run->box.low[0]);
    }
    return own->winding;
}

static void orient_loop(const sc_area_work *work, sc_loop *loop, bool is_hole, int shell_winding) {
    const int winding = winding_of(sc_chain_at(work, loop->first_chain),
                                   loop->past_chain - loop->first_chain, loop->box.low[0]);
    loop->is_hole = is_hole;
    loop->reversed = (winding == shell_winding) == is_hole;
}

static bool encloses(const sc_area_work *work, const sc_loop *outer, const sc_loop *inner,
                     int64_t *budget) {
    --*budget;
    if (!sc_box_contains(&outer->box, &inner->box)) {
        return false;
    }
    const sc_probe probe = {sc_chain_at(work, inner->first_chain)->run->first, {1, 1}, NULL};
    bool odd = false;
    for (size_t i = outer->first_chain; i < outer->past_chain; i++) {
        odd ^= sc_run_crosses_ray(sc_chain_at(work, i)->run, 0, &probe, budget);
    }
    return odd;
}

/* Links a loop to its shell and to the shell's other holes. Loops are numbered within their clipped
 * part. */
typedef struct shell_link {
    uint32_t shell; /* SC_NONE for a shell */
    uint32_t next;  /* a shell's first hole, or a hole's next */
} shell_link;

/* Sets *shell to the shell of loop `own`, or to SC_NONE if it is a shell itself. `others` holds the
 * loops that are not known to be holes. The result is as for sc_answer_nested. */
static sc_loops_state find_shell(const sc_area_work *work, const sc_loop *loops, uint32_t own,
                                 const sc_item_tree *others, uint32_t *shell, int64_t *budget) {
    const sc_loop *loop = &loops[own];
    uint32_t innermost = SC_NONE;
    bool odd = false;
    sc_item_search near = sc_item_search_for(others, &loop->box);
    for (const sc_boxed_item *item; *budget >= 0 && (item = sc_item_search_next(&near));) {
        const sc_loop *other = &loops[item->item];
        if (other != loop && encloses(work, other, loop, budget)) {
            odd = !odd;
            if (innermost == SC_NONE || other->box.low[0] > loops[innermost].box.low[0]) {
                innermost = item->item;
            }
        } else if (loop->is_hole && encloses(work, loop, other, budget)) {
            return SC_LOOPS_CROSS;
        }
    }
    *budget -= near.steps / 4;
    *shell = odd ? innermost : SC_NONE;
    return *budget < 0             ? SC_LOOPS_TOUCH
           : loop->is_hole && !odd ? SC_LOOPS_CROSS
                                   : SC_LOOPS_DISJOINT;
}

static sc_loops_state find_shells(sc_area_work *work, const sc_loop *loops, uint32_t count,
                                  shell_link *links, int64_t *budget) {
    sc_boxed_item *others = sc_arena_take(&work->arena, count, sizeof *others);
    size_t other_count = 0;
    for (uint32_t i = 0; others && i < count; i++) {
        if (!loops[i].is_hole) {
            others[other_count++] = (sc_boxed_item){loops[i].box, i, 0};
        }
    }
    sc_item_tree tree;
    if (other_count == 0 ||
        !sc_item_tree_build(&tree, work->call->task, &work->arena, others, other_count)) {
        return SC_LOOPS_CROSS;
    }
    sc_loops_state state = SC_LOOPS_DISJOINT;
    for (uint32_t i = 0; i < count && state == SC_LOOPS_DISJOINT; i++) {
        /* With only one candidate for a shell, all the loops make one polygon. That is right
         * whether the input is valid or not, so no test is needed. */
        links[i] = (shell_link){loops[i].is_hole ? others->item : SC_NONE, SC_NONE};
        if (other_count > 1) {
            const int64_t before = *budget;
            state = find_shell(work, loops, i, &tree, &links[i].shell, budget);
            state =
                sc_area_continues(work, 4 + (size_t)(before - *budget)) ? state : SC_LOOPS_CROSS;
        }
    }
    return state;
}

static void answer_shells_with_holes(sc_area_work *work, const sc_clipped_part *clipped,
                                     shell_link *links) {
    sc_loop *loops = sc_loop_at(work, clipped->first_loop);
    const uint32_t count = clipped->past_loop - clipped->first_loop;
    for (uint32_t i = count; i-- > 0;) {
        if (links[i].shell != SC_NONE) {
            links[i].next = links[links[i].shell].next;
            links[links[i].shell].next = i;
        }
    }
    const int winding = sc_part_winding(work, clipped->part);
    for (uint32_t shell = 0; shell < count; shell++) {
        for (uint32_t i = shell; links[shell].shell == SC_NONE && i != SC_NONE; i = links[i].next) {
            orient_loop(work, &loops[i], i != shell, winding);
            SC_APPEND(work, answer, sc_entry, {clipped->first_loop + i, false, i == shell});
        }
    }
}

sc_loops_state sc_answer_nested(sc_area_work *work, const sc_clipped_part *clipped,
                                int64_t *budget) {
    sc_loop *loops = sc_loop_at(work, clipped->first_loop);
    const uint32_t count = clipped->past_loop - clipped->first_loop;
    shell_link *links = sc_arena_take(&work->arena, count, sizeof *links);
    const sc_loops_state state =
        links ? find_shells(work, loops, count, links, budget) : SC_LOOPS_CROSS;
    if (state != SC_LOOPS_DISJOINT) {
        return state;
    }
    answer_shells_with_holes(work, clipped, links);
    return SC_LOOPS_DISJOINT;
}

/* Unites the groups of loops of which one encloses the other. Uncut holes were never tested against
 * each other for contacts, so two are united if their boxes meet. If the budget runs out, all loops
 * are united. */
static void group_nested_loops(sc_area_work *work, const sc_clipped_part *clipped,
                               const sc_item_tree *all, int64_t budget) {
    for (uint32_t i = clipped->first_loop; i < clipped->past_loop && budget >= 0; i++) {
        const sc_loop *loop = sc_loop_at(work, i);
        const int64_t before = budget;
        sc_item_search near = sc_item_search_for(all, &loop->box);
        for (const sc_boxed_item *item; budget-- >= 0 && (item = sc_item_search_next(&near));) {
            const sc_loop *other = sc_loop_at(work, item->item);
            if (other != loop &&
                ((loop->is_hole && other->is_hole) || encloses(work, other, loop, &budget))) {
                sc_unite_loop_groups(work, i, item->item);
            }
        }
        if (!sc_area_continues(work, (size_t)(before - budget + near.steps))) {
            return;
        }
    }
    for (uint32_t i = clipped->first_loop; i < clipped->past_loop && budget < 0; i++) {
        sc_unite_loop_groups(work, clipped->first_loop, i);
    }
}

void sc_answer_by_groups(sc_area_work *work, const sc_clipped_part *clipped, int64_t budget) {
    const uint32_t first = clipped->first_loop, count = clipped->past_loop - first;
    const sc_loop *loops = sc_loop_at(work, first);
    shell_link *links = sc_arena_take(&work->arena, count, sizeof *links);
    uint32_t *largest = sc_arena_take(&work->arena, count, sizeof *largest);
    sc_boxed_item *items = sc_arena_take(&work->arena, count, sizeof *items);
    if (!links || !largest || !items) {
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        items[i] = (sc_boxed_item){loops[i].box, first + i, 0};
    }
    sc_item_tree all;
    if (!sc_item_tree_build(&all, work->call->task, &work->arena, items, count)) {
        return;
    }
    group_nested_loops(work, clipped, &all, budget);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t root = sc_find_loop_group(work, first + i) - first;
        if (root == i || sc_box_area(&loops[i].box) > sc_box_area(&loops[largest[root]].box)) {
            largest[root] = i;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t shell = largest[sc_find_loop_group(work, first + i) - first];
        links[i] = (shell_link){shell == i ? SC_NONE : shell, SC_NONE};
    }
    answer_shells_with_holes(work, clipped, links);
}
