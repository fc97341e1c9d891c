/* Clips the lines of a prepared layer. Its tree of boxes has already sorted them into those inside
 * the window, those outside and those undecided (the "selection"). Within a long undecided line,
 * the boxes over runs of its vertices decide in the same way. Only what is then left is read and
 * clipped. */
#include "clip/polylines/builder.h"
#include "layer.h"
#include "window/grid/grid.h"

enum { RUNS_AHEAD = 16, FEW_RANGES = 128 };

/* Lines that need no clipping are added so many at a time. That keeps a batch for a sink small, and
 * lets the call be stopped. */
enum { LINES_AT_ONCE = 4096 };

/* For `whole_by_index`: writes a piece of no vertices for each line. */
static void add_by_index(sc_builder *b, size_t first, size_t past, uint64_t place) {
    const size_t count = past - first;
    const bool fits = sc_builder_reserve(b, count, 0);
    const size_t at = b->output->count.pieces;
    b->output->count.pieces += count;
    if (!fits) {
        return;
    }
    int64_t *const offsets = b->output->offsets + at + 1, end = (int64_t)b->output->count.vertices;
    for (size_t i = 0; i < count; i++) {
        offsets[i] = end;
    }
    size_t *const source = b->output->source;
    for (size_t i = 0; source && i < count; i++) {
        source[at + i] = first + i;
    }
    if (b->output->flags) {
        memset(b->output->flags + at, place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0, count);
    }
}

static void add_whole_lines(sc_builder *b, size_t first, size_t past, uint64_t place) {
    const simdclip_layer *layer = b->selection->layer;
    const int64_t *offsets = b->input.offsets;
    /* A line under two vertices gives no piece, and is never selected. */
    if (b->window->whole_by_index && (place == SC_INSIDE || layer->tree.count == layer->count)) {
        add_by_index(b, first, past, place);
        sc_task_count(b->call->task, past - first);
    } else if (offsets[past] > offsets[first]) {
        sc_task_count(b->call->task, (size_t)(offsets[past] - offsets[first]));
        sc_builder_begin_line(b, first);
        SC_TYPED(sc_builder_run)(b, b->line_first, (size_t)offsets[past] - 1, place);
    }
}

/* The lines of a small window lie anywhere in memory, so the processor cannot foresee them. */
static void prefetch_vertices(const sc_builder *b, size_t first, size_t past) {
    enum { LINE_BYTES = 64, MOST_BYTES = 2048 };
    const size_t bytes = (past - first) * b->input.dimensions * sizeof(real);
    for (size_t at = 0; at < bytes && at < MOST_BYTES; at += LINE_BYTES) {
        sc_prefetch((uintptr_t)sc_vertex(b, first) + at);
    }
}

typedef struct classified_run {
    size_t last;
    sc_placement placement;
} classified_run;

/* Classifies the line's runs from a vertex on, joins those that agree, and returns how many it has
 * listed. Doing several at once lets their vertices be prefetched before they are needed. */
static size_t classify_ahead(const sc_builder *b, sc_locator *locator, size_t vertex,
                             classified_run *runs) {
    const size_t last = b->line_past - 1;
    size_t count = 0;
    while (vertex < last && count < RUNS_AHEAD) {
        classified_run run;
        run.last = sc_classify_run(b->window, locator, &b->selection->layer->runs, vertex, last,
                                   &run.placement);
        const bool goes_on = count > 0 && runs[count - 1].placement == run.placement;
        if (run.placement == SC_UNDECIDED ||
            sc_window_keeps(b->window, run.placement == SC_ALL_INSIDE)) {
            prefetch_vertices(b, vertex, run.last + 1);
        }
        count += !goes_on;
        runs[count - 1] = run;
        vertex = run.last;
    }
    return count;
}

SC_NO_INLINE bool clip_long_line(sc_builder *b, size_t line) {
    sc_locator locator;
    sc_locator_init(&locator, b->window->polygon, b->call->near_children, b->call->task);
    sc_builder_begin_line(b, line);
    for (size_t vertex = b->line_first; vertex + 1 < b->line_past;) {
        classified_run runs[RUNS_AHEAD];
        const size_t count = classify_ahead(b, &locator, vertex, runs);
        for (const classified_run *run = runs; run < runs + count; vertex = run++->last) {
            const uint64_t place = run->placement == SC_ALL_INSIDE ? SC_INSIDE : SC_OUTSIDE;
            if (run->placement != SC_UNDECIDED) {
                SC_TYPED(sc_builder_run)(b, vertex, run->last, place);
            } else {
                sc_clip_between(b, &locator, vertex, run->last);
            }
        }
    }
    SC_TYPED(sc_builder_end_line)(b);
    return sc_locator_finish(&locator);
}

static bool clip_undecided(sc_builder *b, size_t first, size_t past) {
    const sc_window *window = b->window;
    /* Zones and buffered grids order a line's pieces by cell, so they must be given it whole. */
    const bool by_runs = !window->zones && !(window->grid && window->grid->buffered);
    bool done = true;
    for (size_t line = first; by_runs && line < past; line++) {
        if (b->input.offsets[line + 1] - b->input.offsets[line] >= SC_LONG_LINE) {
            done &= SC_TYPED(sc_clip_lines)(b, first, line) && clip_long_line(b, line);
            first = line + 1;
        }
    }
    return SC_TYPED(sc_clip_lines)(b, first, past) && done;
}

/* Starts to load each undecided range's first line, or its first box, before any is needed. */
static void prefetch_lines(const sc_builder *b) {
    const sc_feature_range *ranges = b->selection->ranges.items;
    const sc_run_boxes *runs = &b->selection->layer->runs;
    for (size_t i = 0; i < b->selection->ranges.count && i < FEW_RANGES; i++) {
        if (ranges[i].inside) {
            continue;
        }
        const int64_t *offsets = b->input.offsets + ranges[i].first;
        size_t first = (size_t)offsets[0], past = (size_t)offsets[1];
        if (past - first >= SC_LONG_LINE) {
            sc_prefetch((uintptr_t)sc_run_box(runs, 0, first, past - 1, &first));
        } else {
            prefetch_vertices(b, first, past);
        }
    }
}

bool SC_TYPED(sc_clip_selected_lines)(sc_builder *builder, size_t first, size_t past) {
    if (first == 0) {
        prefetch_lines(builder);
    }
    bool done = true;
    for (size_t next = SIZE_MAX, end;
         done && first < past && sc_task_continues(builder->call->task, 1); first = end) {
        sc_placement placement;
        end = sc_selection_next(builder->selection, &next, first, past, &placement);
        if (placement == SC_UNDECIDED) {
            done = clip_undecided(builder, first, end);
        } else if (sc_window_keeps(builder->window, placement == SC_ALL_INSIDE)) {
            end = end - first < LINES_AT_ONCE ? end : first + LINES_AT_ONCE;
            next = end - first < LINES_AT_ONCE ? next : SIZE_MAX;
            add_whole_lines(builder, first, end,
                            placement == SC_ALL_INSIDE ? SC_INSIDE : SC_OUTSIDE);
        }
    }
    SC_TYPED(sc_builder_flush)(builder);
    return done;
}
