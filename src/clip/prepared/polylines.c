/* Clips the lines that a layer's tree has selected. Lines and runs that their boxes decide are
 * copied, named or passed over; the rest are traced as in any call. */
#include "clip/polylines/builder.h"
#include "layer.h"
#include "window/grid/grid.h"

enum { RUNS_AHEAD = 16, FEW_SPANS = 128 };

/* Writes a piece of no vertices for each line. */
static void name_lines(sc_builder *b, size_t first, size_t past, uint64_t place) {
    const size_t at = b->count, count = past - first;
    b->count += count;
    if (b->count > b->output.capacity) {
        return;
    }
    int64_t *const offsets = b->output.offsets + at + 1, end = (int64_t)b->vertex_count;
    for (size_t i = 0; i < count; i++) {
        offsets[i] = end;
    }
    size_t *const source = b->output.source;
    for (size_t i = 0; source && i < count; i++) {
        source[at + i] = first + i;
    }
    if (b->output.flags) {
        memset(b->output.flags + at, place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0, count);
    }
}

static void add_whole_lines(sc_builder *b, size_t first, size_t past, uint64_t place) {
    const simdclip_layer *layer = b->selection->layer;
    const int64_t *offsets = b->input.offsets;
    /* A line under two vertices gives no piece, and is never selected. */
    if (b->window->whole_by_index && (place == SC_INSIDE || layer->tree.count == layer->count)) {
        name_lines(b, first, past, place);
    } else if (offsets[past] > offsets[first]) {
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

/* Judges the line from a vertex on, joins runs that agree, and returns how many it has listed. */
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

SC_NO_INLINE bool trace_long_line(sc_builder *b, size_t line) {
    sc_locator locator;
    sc_locator_init(&locator, b->window->polygon, b->call->near_children, b->call->task->pool);
    sc_builder_begin_line(b, line);
    for (size_t vertex = b->line_first; vertex + 1 < b->line_past;) {
        classified_run runs[RUNS_AHEAD];
        const size_t count = classify_ahead(b, &locator, vertex, runs);
        for (const classified_run *run = runs; run < runs + count; vertex = run++->last) {
            const uint64_t place = run->placement == SC_ALL_INSIDE ? SC_INSIDE : SC_OUTSIDE;
            if (run->placement != SC_UNDECIDED) {
                SC_TYPED(sc_builder_run)(b, vertex, run->last, place);
            } else if (b->window->polygon) {
                SC_TYPED(sc_trace_polygon_between)(b, &locator, vertex, run->last);
            } else {
                SC_TYPED(sc_trace_runs)(b, vertex, run->last);
            }
        }
    }
    SC_TYPED(sc_builder_end_line)(b);
    return sc_locator_finish(&locator);
}

static bool trace_undecided(sc_builder *b, size_t first, size_t past) {
    const sc_window *window = b->window;
    /* These two order a line's pieces by cell, so they must be given it whole. */
    const bool by_runs = !window->zones && !(window->grid && window->grid->buffered);
    bool done = true;
    for (size_t line = first; by_runs && line < past; line++) {
        if (b->input.offsets[line + 1] - b->input.offsets[line] >= SC_LONG_LINE) {
            done &= SC_TYPED(sc_trace_lines)(b, first, line) && trace_long_line(b, line);
            first = line + 1;
        }
    }
    return SC_TYPED(sc_trace_lines)(b, first, past) && done;
}

bool SC_TYPED(sc_trace_selected)(sc_builder *builder, size_t first, size_t past) {
    bool done = true;
    for (size_t next = SIZE_MAX, end; done && first < past; first = end) {
        sc_placement placement;
        end = sc_selection_next(builder->selection, &next, first, past, &placement);
        if (placement == SC_UNDECIDED) {
            done = trace_undecided(builder, first, end);
        } else if (sc_window_keeps(builder->window, placement == SC_ALL_INSIDE)) {
            add_whole_lines(builder, first, end,
                            placement == SC_ALL_INSIDE ? SC_INSIDE : SC_OUTSIDE);
        }
    }
    SC_TYPED(sc_builder_flush)(builder);
    return done;
}

/* Starts to load each undecided span's first line, or its first box, before any is needed. */
static void prefetch_lines(const sc_builder *b) {
    const sc_span *spans = b->selection->spans.items;
    const sc_run_boxes *runs = &b->selection->layer->runs;
    for (size_t i = 0; i < b->selection->spans.count && i < FEW_SPANS; i++) {
        if (spans[i].inside) {
            continue;
        }
        const int64_t *offsets = b->input.offsets + spans[i].first;
        size_t first = (size_t)offsets[0], past = (size_t)offsets[1];
        if (past - first >= SC_LONG_LINE) {
            sc_prefetch((uintptr_t)sc_run_box(runs, 0, first, past - 1, &first));
        } else {
            prefetch_vertices(b, first, past);
        }
    }
}

static size_t first_vertex(const void *offsets, size_t line) {
    return (size_t)((const int64_t *)offsets)[line];
}

bool SC_TYPED(sc_trace_layer)(sc_builder *builder, const simdclip_layer *layer) {
    if (builder->window->dimensions > 2) {
        return SC_TYPED(sc_trace_on_threads)(builder);
    }
    sc_selection selection;
    builder->selection = &selection;
    bool done = sc_layer_select(layer, builder->call, &selection);
    prefetch_lines(builder);
    done = done && (sc_selection_needs_threads(&selection, builder->call, first_vertex,
                                               builder->input.offsets)
                        ? SC_TYPED(sc_trace_on_threads)(builder)
                        : SC_TYPED(sc_trace_selected)(builder, 0, layer->count));
    builder->selection = NULL;
    sc_list_free(&selection.spans);
    return done;
}
