/* Makes a prepared layer (layer.h): an index over lines or areas that will be clipped to many
 * windows. It reads each vertex once to find the boxes of the features and of their runs of
 * vertices, and then builds the tree. A "path" here is a line, or a ring of an area. */
#include "clip/areas/batch.h"
#include "clip/polylines/builder.h"
#include "core/float_mode.h"
#include "core/report.h"
#include "layer.h"

/* Lines, or the rings of areas. */
typedef struct paths {
    sc_polylines lines;
    const sc_areas *areas; /* or NULL */
    sc_bounds_kernel *bounds;
} paths;

static const sc_box everywhere = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};

static size_t first_path(const paths *p, size_t feature) {
    return p->areas ? (size_t)p->areas->part_offsets[sc_first_part(p->areas, feature)] : feature;
}

static sc_box bound_vertices(const paths *p, size_t first, size_t count) {
    sc_box box;
    return p->bounds(p->lines.coordinates + first * p->lines.dimensions, p->lines.dimensions, count,
                     &box)
               ? box
               : everywhere;
}

/* Joins the box of vertices [first, past) to `box`, and keeps those of a long path's runs. */
static void bound_path(const paths *p, const sc_run_boxes *runs, size_t first, size_t past,
                       sc_box *box) {
    const size_t last = past - 1;
    if (past - first >= SC_LONG_LINE) {
        for (size_t end; first < last; first = end) {
            sc_box *own = sc_run_box(runs, 0, first, last, &end);
            *own = bound_vertices(p, first, end - first + 1);
            sc_box_join(box, own);
        }
        return;
    }
    for (size_t count; first < past; first += count) {
        count = past - first < SC_CHUNK_VERTICES ? past - first : SC_CHUNK_VERTICES;
        const sc_box own = bound_vertices(p, first, count);
        sc_box_join(box, &own);
    }
}

/* The number of shortest runs, or 0 if no path is long enough to need them. */
static size_t run_count(const paths *p, const simdclip_layer *layer) {
    const size_t first = first_path(p, 0), past = first_path(p, layer->count);
    const int64_t *offsets = p->lines.offsets;
    for (size_t path = first; path < past; path++) {
        if (offsets[path + 1] - offsets[path] >= SC_LONG_LINE) {
            return (size_t)(offsets[past] - offsets[first]) / SC_RUN_SEGMENTS;
        }
    }
    return 0;
}

static bool allocate_runs(simdclip_layer *layer, size_t count) {
    layer->run_box_count = count / 2 + 1;
    for (size_t level = 0; level < SC_RUN_LEVELS; level++) {
        layer->run_box_count += count >> 3 * level;
    }
    sc_box *next = calloc(layer->run_box_count, sizeof *next);
    for (size_t level = 0; next && level < SC_RUN_LEVELS; level++) {
        layer->runs.level[level] = next;
        next += count >> 3 * level;
    }
    layer->runs.ends = next;
    return next;
}

/* Gives each longer run the box of its eight shorter ones. */
static void join_runs(const sc_run_boxes *runs, size_t count) {
    for (size_t level = 1; level < SC_RUN_LEVELS; level++) {
        for (size_t run = 0; run < count >> 3 * level; run++) {
            sc_box box = SC_EMPTY_BOX;
            for (size_t i = 0; i < 8; i++) {
                sc_box_join(&box, &runs->level[level - 1][8 * run + i]);
            }
            runs->level[level][run] = box;
        }
    }
}

/* Whether a ring lacks the last vertex that would repeat its first. */
static bool is_open(const paths *p, size_t ring) {
    const int64_t *offsets = p->lines.offsets;
    if (offsets[ring] == offsets[ring + 1]) {
        return false;
    }
    const real *first = p->lines.coordinates + (size_t)offsets[ring] * p->lines.dimensions;
    const real *last = p->lines.coordinates + (size_t)(offsets[ring + 1] - 1) * p->lines.dimensions;
    return first[0] != last[0] || first[1] != last[1];
}

static bool has_three_edges(const paths *p, size_t ring) {
    const int64_t vertices = p->lines.offsets[ring + 1] - p->lines.offsets[ring];
    return vertices > 3 || (vertices == 3 && is_open(p, ring));
}

/* Whether some ring has three edges. If none has, the box alone does not say what is kept, so the
 * area gets an infinite box and is always clipped. */
static bool has_a_true_ring(const paths *p, size_t area) {
    for (size_t ring = first_path(p, area); ring < first_path(p, area + 1); ring++) {
        if (has_three_edges(p, ring)) {
            return true;
        }
    }
    return false;
}

/* Reading fewer rings than this costs about as much as a search. The polygon engine numbers an
 * area's vertices, and those that close its rings, with 31 bits. */
static bool needs_ring_tree(const paths *p, size_t area) {
    enum { MANY_RINGS = 32 };
    const size_t first = first_path(p, area), past = first_path(p, area + 1);
    return past - first >= MANY_RINGS &&
           past - first + (size_t)(p->lines.offsets[past] - p->lines.offsets[first]) <= INT32_MAX;
}

/* Finds the boxes of the area's rings, its shells and its own box. */
static void bound_rings(const paths *p, const sc_run_boxes *runs, sc_ringed_area *ringed,
                        sc_box *boxes) {
    const int64_t *parts = p->areas->part_offsets, *offsets = p->lines.offsets;
    const size_t first_part = sc_first_part(p->areas, ringed->area);
    for (size_t part = first_part; part < sc_first_part(p->areas, ringed->area + 1); part++) {
        bool has_shell = false;
        for (size_t ring = (size_t)parts[part]; ring < (size_t)parts[part + 1]; ring++) {
            const size_t number = ring - (size_t)parts[first_part];
            sc_box box = SC_EMPTY_BOX;
            bound_path(p, runs, (size_t)offsets[ring], (size_t)offsets[ring + 1], &box);
            sc_box_join(&ringed->box, &box);
            ringed->is_closed_f64 &= !is_open(p, ring);
            boxes[number] = has_three_edges(p, ring) ? box : SC_EMPTY_BOX;
            if (!has_shell && has_three_edges(p, ring)) {
                has_shell = true;
                ringed->shells[part - first_part] = (sc_shell){box, number};
                ringed->shell_count++;
            }
        }
    }
}

/* Bounds an area of many rings, and gives it a tree of them unless it must always be read whole.
 * False if memory ran out. */
static bool add_ringed_area(simdclip_layer *layer, const paths *p, size_t area, sc_box *box) {
    const size_t rings = first_path(p, area + 1) - first_path(p, area);
    const size_t parts = sc_first_part(p->areas, area + 1) - sc_first_part(p->areas, area);
    sc_ringed_area *ringed = sc_list_add(&layer->ringed_areas, sizeof *ringed);
    if (!ringed) {
        return false;
    }
    *ringed = (sc_ringed_area){area, SC_EMPTY_BOX, .shells = calloc(parts, sizeof(sc_shell)),
                               .is_closed_f64 = SC_BITS == 64};
    sc_box *boxes = calloc(rings, sizeof *boxes);
    bool done = boxes && ringed->shells;
    if (done) {
        bound_rings(p, &layer->runs, ringed, boxes);
        *box = ringed->box;
        if (ringed->shell_count == 0 || box->high[0] > DBL_MAX) {
            free(ringed->shells);
            layer->ringed_areas.count--;
        } else {
            done = sc_box_tree_build(&ringed->rings, NULL, boxes, rings);
            layer->ringed_bytes += parts * sizeof(sc_shell) + (rings + 1) * sizeof(uint32_t) +
                                   ringed->rings.node_count * sizeof(sc_node);
        }
    }
    free(boxes);
    return done;
}

SC_NO_INLINE bool build(simdclip_layer *layer, const paths *p) {
    const size_t runs = run_count(p, layer);
    if (runs > 0 && !allocate_runs(layer, runs)) {
        return false;
    }
    sc_box *boxes = calloc(layer->count + 1, sizeof *boxes);
    if (!boxes) {
        return false;
    }
    const int64_t *offsets = p->lines.offsets;
    layer->runs.first_vertex = runs ? (size_t)offsets[first_path(p, 0)] : 0;
    for (size_t feature = 0; feature < layer->count; feature++) {
        sc_box box = SC_EMPTY_BOX;
        if (!p->areas || !needs_ring_tree(p, feature)) {
            for (size_t path = first_path(p, feature); path < first_path(p, feature + 1); path++) {
                if (p->areas || offsets[path + 1] - offsets[path] > 1) {
                    bound_path(p, &layer->runs, (size_t)offsets[path], (size_t)offsets[path + 1],
                               &box);
                }
            }
        } else if (!add_ringed_area(layer, p, feature, &box)) {
            free(boxes);
            return false;
        }
        const bool is_degenerate =
            p->areas && box.low[0] <= box.high[0] && !has_a_true_ring(p, feature);
        boxes[feature] = is_degenerate ? everywhere : box;
    }
    join_runs(&layer->runs, runs);
    const bool done = sc_box_tree_build(&layer->tree, NULL, boxes, layer->count);
    free(boxes);
    return done;
}

static simdclip_status create(const simdclip_layer *plan, paths p, const simdclip_options *options,
                              simdclip_layer **layer, simdclip_result *result) {
    simdclip_isa isa;
    const simdclip_status status =
        simdclip_isa_resolve(options ? options->isa : SIMDCLIP_ISA_AUTO, &isa, result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    if (plan->count > SC_MOST_ITEMS) {
        return sc_fail(result, SIMDCLIP_NOT_OFFERED, "a layer may have at most %zu features",
                       (size_t)SC_MOST_ITEMS);
    }
    p.bounds = SC_TYPED(sc_kernels_for)(isa)->bounds;
    simdclip_layer *made = malloc(sizeof *made);
    if (made) {
        *made = *plan;
        const sc_float_mode mode = sc_float_mode_enter();
        *layer = build(made, &p) ? made : NULL;
        sc_float_mode_leave(mode);
    }
    if (*layer) {
        return SIMDCLIP_OK;
    }
    simdclip_layer_destroy(made);
    return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory for a layer of %zu features",
                   plan->count);
}

static simdclip_status refuse_null(simdclip_result *result) {
    return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the input or the layer pointer is NULL");
}

static void clear_answers(simdclip_layer **layer, simdclip_result *result) {
    sc_result_clear(result);
    if (layer) {
        *layer = NULL;
    }
}

simdclip_status SC_TYPED(simdclip_layer_from_polylines)(const sc_polylines *input,
                                                        const simdclip_options *options,
                                                        simdclip_layer **layer,
                                                        simdclip_result *result) {
    clear_answers(layer, result);
    if (!input || !layer) {
        return refuse_null(result);
    }
    simdclip_layer plan = {SC_TYPE, SC_POLYLINES, .SC_TYPED(lines) = *input, .count = input->count};
    sc_polylines *lines = &plan.SC_TYPED(lines);
    lines->dimensions = input->dimensions ? input->dimensions : 2;
    const simdclip_status status = SC_TYPED(sc_check_polylines)(lines, result);
    return status ? status : create(&plan, (paths){.lines = *lines}, options, layer, result);
}

simdclip_status SC_TYPED(simdclip_layer_from_areas)(const sc_areas *input,
                                                    const simdclip_options *options,
                                                    simdclip_layer **layer,
                                                    simdclip_result *result) {
    clear_answers(layer, result);
    if (!input || !layer) {
        return refuse_null(result);
    }
    simdclip_layer plan = {SC_TYPE, SC_AREAS, .SC_TYPED(areas) = *input};
    sc_areas *areas = &plan.SC_TYPED(areas);
    const simdclip_status status = SC_TYPED(sc_check_areas)(areas, result);
    plan.count = areas->count;
    const sc_polylines rings = {areas->coordinates, areas->vertex_count, areas->dimensions,
                                areas->ring_offsets, areas->ring_count};
    return status ? status : create(&plan, (paths){rings, .areas = areas}, options, layer, result);
}
