/* Polylines against a polygon, a chunk of vertices at a time. The polygon's coarse raster decides a
 * chunk that is far from its edges. Otherwise the edges in its box are tested against all its
 * vertices at once, and only the segments that may meet one are split. Against a small polygon,
 * lines that cross often and short lines are split in blocks instead. */
#include "builder.h"
#include "window/polygon/locator.h"

/* If more edges than this are near a chunk, searching the polygon's tree for each segment is
 * cheaper. */
enum { MOST_CHUNK_EDGES = 48 };

/* A block is cheaper than this many scalar splits in a chunk, and than a search for a short line.
 */
enum { BUSY_SEGMENTS = 4, SHORT_LINE_VERTICES = 12 };

/* A bit for each segment of the chunk that may meet an edge. */
static uint64_t segments_near_edges(const sc_builder *builder, const real *vertices, size_t count,
                                    const sc_box *box) {
    const simdclip_polygon *polygon = builder->window->polygon;
    uint32_t edges[MOST_CHUNK_EDGES];
    size_t edge_count = 0;
    sc_edge_search search;
    sc_search_begin(&search, polygon, builder->call->near_children, &(sc_query){.box = *box});
    for (const sc_polygon_edge *edge; (edge = sc_search_next(&search));) {
        if (edge_count == MOST_CHUNK_EDGES) {
            return UINT64_MAX;
        }
        edges[edge_count++] = (uint32_t)(edge - polygon->edges);
    }
    return edge_count ? builder->kernels->near_edges(vertices, builder->input.dimensions, count,
                                                     polygon, edges, edge_count)
                      : 0;
}

/* Does nothing, and returns false, if more than `most_splits` segments may meet an edge. */
static bool clip_chunk(sc_builder *builder, sc_locator *locator, size_t first, size_t count,
                       int most_splits) {
    const real *vertices = sc_vertex(builder, first);
    sc_box box;
    uint64_t near = UINT64_MAX;
    if (builder->kernels->bounds(vertices, builder->input.dimensions, count, &box)) {
        const int32_t part = sc_raster_part(locator->polygon, &box);
        if (part != SC_UNKNOWN_PART) {
            sc_locator_set(locator, part);
        }
        near = part == SC_UNKNOWN_PART ? segments_near_edges(builder, vertices, count, &box) : 0;
    }
    if (near && __builtin_popcountll(near << (65 - count)) > most_splits) {
        return false;
    }
    near |= UINT64_C(1) << (count - 1); /* to end the last run */
    for (size_t i = 0; i + 1 < count;) {
        const size_t clear = (size_t)__builtin_ctzll(near >> i);
        sc_segment segment;
        if (clear > 0) {
            if (!locator->known) {
                const real *vertex = sc_vertex(builder, first + i);
                const double point[] = {vertex[0], vertex[1]};
                sc_locator_move_to(locator, point, point);
            }
            SC_TYPED(sc_builder_run)
            (builder, first + i, first + i + clear, locator->parts.count ? SC_INSIDE : SC_OUTSIDE);
        } else if (SC_TYPED(sc_builder_read)(builder, first + i, &segment)) {
            sc_task_count(builder->call->task, SC_SCALAR_SPLIT_WORK);
            sc_locator_split(locator, builder->window->edges, &segment,
                             &(sc_visitor){SC_TYPED(sc_builder_visit), builder, false});
        } else {
            locator->known = false;
        }
        i += clear ? clear : 1;
    }
    return true;
}

void SC_TYPED(sc_clip_by_polygon)(sc_builder *builder, sc_locator *locator, size_t first,
                                  size_t last) {
    const bool has_blocks =
        locator->polygon->few.count > 0 && builder->call->isa != SIMDCLIP_ISA_SCALAR;
    locator->known = false;
    for (size_t vertex = first;
         vertex < last && sc_task_continues(builder->call->task, SC_CHUNK_VERTICES);) {
        sc_builder_seek(builder, vertex);
        const size_t left = (last < builder->line_past ? last + 1 : builder->line_past) - vertex;
        const size_t count = left < SC_CHUNK_VERTICES ? left : SC_CHUNK_VERTICES;
        const bool is_short = builder->line_past - builder->line_first < SHORT_LINE_VERTICES;
        if (left > 1 && !(has_blocks && is_short) &&
            clip_chunk(builder, locator, vertex, count,
                       has_blocks ? BUSY_SEGMENTS : SC_CHUNK_VERTICES)) {
            vertex += count - 1;
        } else {
            vertex = left > 1 ? SC_TYPED(sc_clip_line_block)(builder, locator, vertex, last)
                              : vertex + 1;
            locator->known = false;
        }
    }
}
