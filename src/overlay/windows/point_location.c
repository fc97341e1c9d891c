/* Point location by a segment tree; see point_location.h.
 *
 * A "column" is the vertical line through a vertex of the boundary, and slab i lies between columns
 * i and i + 1. The tree is an implicit heap whose leaves are the slabs. Each section of the
 * boundary is listed in the O(log n) nodes that make up its range of slabs. A node's sections all
 * span its slabs and do not cross, so a binary search counts those below a point. The point is
 * inside if the counts from its slab up to the root add up to an odd number.
 *
 * The sweep has already ranked the columns, and the sections from bottom to top, so building the
 * tree compares no coordinates. That matters because a vertex may be a crossing of two edges, whose
 * coordinates doubles cannot hold. */
#include "point_location.h"

typedef struct column {
    double at[2];         /* a vertex on it */
    const sc_line *lines; /* if that is rounded, the two edges that cross there; else NULL */
} column;

typedef struct segment_tree {
    column *columns;
    size_t column_count; /* slab i is the node column_count + i */
    size_t *starts;      /* node i has the entries from starts[i] up to starts[i + 1] */
    uint32_t *entries;   /* indices of `lines` */
    sc_line *lines;      /* of the sections that are not vertical, from bottom to top */
} segment_tree;

/* The number of columns that lie left of x. A tie goes by the sign of x's perturbation. */
static size_t columns_before(const segment_tree *tree, double x, int perturbation) {
    size_t least = 0, most = tree->column_count;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        const column *own = &tree->columns[middle];
        if (sc_exceeds(x, 0, &(sc_probe){own->at, {-perturbation, 0}, own->lines})) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

/* Whether the perturbed point lies above a line that leads towards +x. */
static bool is_above(const sc_line *line, const double *start, const double *end) {
    int side = sc_side_of_edge(line, start);
    if (side == 0 && sc_same_place(start, end)) {
        return line->v[1] <= line->u[1];
    }
    side = side ? side : sc_side_of_edge(line, end);
    return side ? side > 0 : end[0] > start[0];
}

static bool contains(const void *context, const double *start, const double *end) {
    const segment_tree *tree = context;
    /* A step to the left of a vertical segment goes towards +x unless the segment rises. */
    const int perturbation = end[0] != start[0]  ? sc_compare(end[0], start[0])
                             : end[1] > start[1] ? -1
                                                 : 1;
    const size_t before = columns_before(tree, start[0], perturbation);
    /* The sections in one slab are numbered from bottom to top, across all its nodes. So the tests
     * in one node narrow down the numbers that still need a test in the next. */
    uint32_t first_unsure = 0, past_unsure = UINT32_MAX;
    size_t below = 0;
    for (size_t node = before ? tree->column_count + before - 1 : 0; node > 0; node /= 2) {
        size_t least = tree->starts[node], most = tree->starts[node + 1];
        while (least < most) {
            const size_t middle = least + (most - least) / 2;
            const uint32_t line = tree->entries[middle];
            if (first_unsure <= line && line < past_unsure) {
                if (is_above(&tree->lines[line], start, end)) {
                    first_unsure = line + 1;
                } else {
                    past_unsure = line;
                }
            }
            least = line < first_unsure ? middle + 1 : least;
            most = line < first_unsure ? most : middle;
        }
        below += least - tree->starts[node];
    }
    return below % 2;
}

static void set_column(column *own, const sc_site *site, const sc_line *edges, sc_arena *arena) {
    sc_line *lines = sc_site_is_exact(site) ? NULL : sc_arena_take(arena, 2, sizeof *lines);
    for (size_t i = 0; lines && i < 2; i++) {
        lines[i] = edges[site->crossing[i]];
    }
    *own = (column){{site->at[0], site->at[1]}, lines};
}

/* The first pass, which has no entries yet, counts each node's sections. The second fills each node
 * from its end, and so moves its number in `starts` from there to its start. */
static void enter(const segment_tree *tree, size_t node, uint32_t line) {
    if (tree->entries) {
        tree->entries[--tree->starts[node]] = line;
    } else {
        tree->starts[node]++;
    }
}

static bool enter_sections(const segment_tree *tree, const sc_traced_section *const *ordered,
                           uint32_t count, sc_task *task) {
    for (uint32_t line = count; line-- > 0;) {
        size_t left = tree->column_count + ordered[line]->column[0];
        size_t right = tree->column_count + ordered[line]->column[1];
        while (left < right) {
            if (left % 2) {
                enter(tree, left, line);
            }
            if (right % 2) {
                enter(tree, right - 1, line);
            }
            left = (left + 1) / 2;
            right /= 2;
        }
        if (!sc_task_continues(task, 2)) {
            return false;
        }
    }
    return true;
}

/* `ordered` starts as a null pointer for each level, and is used to sort the sections by level. */
static bool fill_tree(segment_tree *tree, const sc_traced_boundary *traced, const sc_line *edges,
                      const sc_traced_section **ordered, sc_task *task, sc_arena *arena) {
    const sc_traced_section *sections = traced->sections.items;
    for (size_t i = 0; i < traced->sections.count; i++) {
        for (size_t end = 0; end < 2; end++) {
            set_column(&tree->columns[sections[i].column[end]], &sections[i].end[end], edges,
                       arena);
        }
        if (sections[i].column[0] < sections[i].column[1]) {
            ordered[sections[i].level] = &sections[i];
        }
    }
    uint32_t count = 0;
    for (size_t level = 0; level < traced->level_count; level++) {
        if (ordered[level]) {
            tree->lines[count] = edges[ordered[level]->edge];
            ordered[count++] = ordered[level];
        }
    }
    const size_t nodes = 2 * tree->column_count;
    memset(tree->starts, 0, (nodes + 1) * sizeof *tree->starts);
    if (!enter_sections(tree, ordered, count, task)) {
        return false;
    }
    for (size_t node = 0; node < nodes; node++) {
        tree->starts[node + 1] += tree->starts[node];
    }
    tree->entries = sc_arena_take(arena, tree->starts[nodes], sizeof *tree->entries);
    return !arena->failed && enter_sections(tree, ordered, count, task);
}

bool sc_index_boundary(const sc_traced_boundary *traced, const sc_line *edges, sc_task *task,
                       sc_arena *arena, sc_point_index *index) {
    if (traced->sections.count == 0) {
        return true;
    }
    segment_tree *tree = sc_arena_take(arena, 1, sizeof *tree);
    if (!tree) {
        return false;
    }
    *tree = (segment_tree){.column_count = traced->column_count};
    tree->columns = sc_arena_take(arena, tree->column_count, sizeof *tree->columns);
    tree->starts = sc_arena_take(arena, 2 * tree->column_count + 1, sizeof *tree->starts);
    tree->lines = sc_arena_take(arena, traced->sections.count, sizeof *tree->lines);
    const sc_traced_section **ordered =
        sc_allocate_zeroed(NULL, traced->level_count, sizeof(const sc_traced_section *));
    const bool done = ordered && tree->columns && tree->starts && tree->lines &&
                      fill_tree(tree, traced, edges, ordered, task, arena);
    sc_release(NULL, ordered);
    *index = (sc_point_index){contains, tree};
    return done;
}
