/* Polylines against zones, which are many polygon windows with a tree of their boxes. This is the
 * first pass of cell_spans.h: for each chunk of a line it asks the tree which zones are near, and
 * each of those zones whether the chunk is wholly inside, wholly outside or near an edge.
 */
#include "clip/polylines/cell_spans.h"
#include "window/zones/zones.h"

/* A chunk that is near the edges of more zones than this is divided into shorter ones. */
enum { MOST_CUTTING_ZONES = 6, DIVISOR = 8 };

/* Among thin zones, a chunk whose box meets more of their trapezoids than this is divided without
 * listing them all, since the line itself may run along just one. */
enum { MOST_TRAPEZOIDS = 128 };

typedef struct span_finder {
    sc_builder *builder;
    const simdclip_zones *zones;
    sc_list spans, near;
} span_finder;

/* Adds a span for each zone that is listed as near and may meet the box, and returns how many need
 * clipping. */
static size_t add_spans(span_finder *f, const sc_box *box, size_t first, size_t last) {
    const uint32_t *zone = f->near.items;
    size_t cutting = 0;
    for (size_t i = 0; i < f->near.count; i++) {
        const sc_placement placement = sc_classify_box_in_zone_quickly(f->zones, zone[i], box);
        const bool cuts = placement == SC_UNDECIDED;
        /* The span is built in its place: copying one that was just written stalls the load. */
        sc_cell_span *span =
            placement != SC_ALL_OUTSIDE ? sc_list_add(&f->spans, sizeof *span) : NULL;
        if (span) {
            *span = (sc_cell_span){zone[i], first, last, .need_clipping = cuts};
        }
        cutting += cuts;
    }
    return cutting;
}

/* Lists the segments between two vertices as one chunk, or returns false if it should be divided.
 */
static bool list_chunk(span_finder *f, size_t first, size_t last) {
    sc_builder *b = f->builder;
    const real *start = sc_vertex(b, first), *end = sc_vertex(b, last);
    const bool single = last == first + 1;
    sc_query query = {0};
    if (!b->kernels->bounds(start, b->input.dimensions, last - first + 1, &query.box)) {
        b->output->invalid += single;
        return single;
    }
    for (size_t axis = 0; single && axis < 2; axis++) {
        query.origin[axis] = start[axis];
        query.step[axis] = (double)end[axis] - start[axis];
    }
    const size_t fresh = f->spans.count;
    const size_t most = f->zones->tilted && !single ? MOST_TRAPEZOIDS : SIZE_MAX;
    if (!sc_zones_find(f->zones, b->call->near_children, &query, most, &f->near) ||
        (add_spans(f, &query.box, first, last) > MOST_CUTTING_ZONES && !single)) {
        f->spans.count = fresh;
        return false;
    }
    for (size_t i = fresh; i < f->spans.count; i++) {
        const sc_cell_span *span = (const sc_cell_span *)f->spans.items + i;
        f->spans.failed |= span->need_clipping && !sc_zone_polygon(f->zones, (size_t)span->cell);
    }
    SC_TYPED(sc_merge_cell_spans)(&f->spans, fresh);
    return true;
}

static void list_in_chunks(span_finder *f, size_t first, size_t last, size_t length) {
    sc_task *task = f->builder->call->task;
    for (size_t end; first < last && sc_task_continues(task, SC_CHUNK_VERTICES); first = end) {
        end = last - first > length ? first + length : last;
        if (!list_chunk(f, first, end)) {
            list_in_chunks(f, first, end, (end - first + DIVISOR - 1) / DIVISOR);
        }
    }
}

bool SC_TYPED(sc_clip_lines_to_zones)(sc_builder *builder, size_t first, size_t past) {
    sc_task *task = builder->call->task;
    span_finder f = {builder, builder->window->zones, {.pool = task->pool}, {.pool = task->pool}};
    sc_locator locator;
    sc_locator_init(&locator, NULL, builder->call->near_children, task);
    for (size_t line = first;
         line < past && !f.spans.failed && !f.near.failed && sc_task_continues(task, 1); line++) {
        sc_builder_begin_line(builder, line);
        if (builder->line_past > builder->line_first) {
            list_in_chunks(&f, builder->line_first, builder->line_past - 1, SC_CHUNK_VERTICES - 1);
        }
        if (f.spans.count > 0 && !f.spans.failed) {
            SC_TYPED(sc_clip_cell_spans)(builder, &f.spans, &locator, NULL);
        }
    }
    sc_list_free(&f.spans);
    sc_list_free(&f.near);
    return sc_locator_finish(&locator) && !f.spans.failed && !f.near.failed;
}
