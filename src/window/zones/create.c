/* Makes zones, which are many polygons that act as one window. Each is prepared as a polygon window
 * of its own, and a tree of their boxes then finds the zones near any input. */
#include "core/float_mode.h"
#include "core/parallel.h"
#include "core/report.h"
#include "core/task.h"
#include "window/check.h"
#include "zones.h"

#include <math.h>
#include <stdatomic.h>

/* The zones share this many raster cells, beyond those that each gets for its number of edges. */
enum { SHARED_CELLS = 1 << 19, FEWEST_CELLS = 16 };

/* A zone gets lines a few segments at a time, too few for testing each against more edges. */
enum { FEW_EDGES = 16 };

/* A zone is indexed part by part if its box is this many times as large as theirs together. */
enum { SCATTERED = 8 };

typedef struct plan {
    simdclip_zones *zones;
    const simdclip_rings *rings;
    const int64_t *offsets;
    const simdclip_interrupt *interrupt;
    atomic_size_t next_zone;
    atomic_int status;
} plan;

static size_t first_part(const plan *p, size_t zone) {
    return p->offsets ? (size_t)p->offsets[zone] : zone;
}

static simdclip_status make_zone(const plan *p, size_t zone, simdclip_result *result) {
    const size_t first = first_part(p, zone), past = first_part(p, zone + 1);
    if (p->zones->polygons[zone] ||
        sc_first_ring(p->rings, first) == sc_first_ring(p->rings, past)) {
        return SIMDCLIP_OK;
    }
    return sc_polygon_make(
        p->zones->type, p->rings, first, past,
        (sc_polygon_style){FEWEST_CELLS + SHARED_CELLS / p->zones->count, .few_edges = FEW_EDGES},
        &p->zones->polygons[zone], result);
}

/* Zones differ a thousandfold in size, so each thread takes the next until none is left. */
static void make_some_zones(void *context, size_t thread) {
    enum { WORK_PER_ZONE = 64 };
    plan *p = context;
    sc_task task = {.interrupt = thread == 0 ? p->interrupt : NULL, .shared_status = &p->status};
    for (size_t zone, work = 0;
         sc_task_continues(&task, work) && (zone = p->next_zone++) < p->zones->count;) {
        const simdclip_status status = make_zone(p, zone, NULL);
        if (status != SIMDCLIP_OK) {
            sc_task_fail(&task, status);
            return;
        }
        const simdclip_polygon *made = p->zones->polygons[zone];
        work = WORK_PER_ZONE + (made ? 4 * made->edge_count : 0);
    }
}

/* A bad zone is made again here, so that the message is about the first one whatever the threads
 * did. */
static simdclip_status make_zones(plan *p, size_t threads, simdclip_result *result) {
    sc_run_on_threads(threads < p->zones->count ? threads : p->zones->count, make_some_zones, p);
    if (p->status == SIMDCLIP_OK) {
        return SIMDCLIP_OK;
    }
    if (p->status == SIMDCLIP_STOPPED || p->status == SIMDCLIP_OUT_OF_MEMORY) {
        return sc_fail_plainly(result, (simdclip_status)p->status);
    }
    for (size_t zone = 0; zone < p->zones->count; zone++) {
        simdclip_result own;
        const simdclip_status status = make_zone(p, zone, &own);
        if (status != SIMDCLIP_OK) {
            return sc_fail(result, status, "zone %zu: %.280s", zone, own.message);
        }
    }
    return SIMDCLIP_OK;
}

/* Gives each part of the zone a box, or the first part that of the whole zone and the rest none. */
static void bound_zone(const plan *p, size_t zone, sc_box *boxes) {
    const simdclip_polygon *polygon = p->zones->polygons[zone];
    const size_t parts = first_part(p, zone + 1) - first_part(p, zone);
    for (size_t part = 0; part < parts; part++) {
        boxes[part] = SC_EMPTY_BOX;
    }
    if (!polygon || polygon->edge_count == 0) {
        return;
    }
    sc_box_join(&p->zones->box, &polygon->box);
    for (size_t i = 0; i < polygon->edge_count; i++) {
        sc_box_include(&boxes[polygon->edges[i].part], polygon->edges[i].u);
    }
    double area = 0;
    for (size_t part = 0; part < parts; part++) {
        area += boxes[part].low[0] <= boxes[part].high[0] ? sc_box_area(&boxes[part]) : 0;
    }
    for (size_t part = 0; SCATTERED * area >= sc_box_area(&polygon->box) && part < parts; part++) {
        boxes[part] = part ? SC_EMPTY_BOX : polygon->box;
    }
}

static bool index_zones(const plan *p) {
    simdclip_zones *zones = p->zones;
    const size_t base = first_part(p, 0), parts = first_part(p, zones->count) - base;
    sc_box *boxes = calloc(parts + 1, sizeof *boxes);
    uint32_t *zone_of = calloc(parts + 1, sizeof *zone_of);
    bool done = boxes && zone_of;
    for (size_t zone = 0; done && zone < zones->count; zone++) {
        bound_zone(p, zone, boxes + (first_part(p, zone) - base));
        for (size_t part = first_part(p, zone); part < first_part(p, zone + 1); part++) {
            zone_of[part - base] = (uint32_t)zone;
        }
    }
    done = done && sc_box_tree_build(&zones->tree, NULL, boxes, parts);
    for (size_t i = 0; done && i < zones->tree.count; i++) {
        zones->tree.items[i] = zone_of[zones->tree.items[i]];
    }
    free(boxes);
    free(zone_of);
    return done;
}

SC_NO_INLINE simdclip_status build(plan *p, size_t threads, simdclip_result *result) {
    const simdclip_status status = make_zones(p, threads, result);
    return status || index_zones(p) ? status
                                    : sc_fail(result, SIMDCLIP_OUT_OF_MEMORY,
                                              "out of memory to index %zu zones", p->zones->count);
}

static simdclip_status check_zones(const simdclip_rings *rings, const int64_t *offsets,
                                   size_t count, size_t threads, simdclip_result *result) {
    if (threads > SIMDCLIP_MAX_THREADS) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "the option threads is %zu, above its limit of %d", threads,
                       SIMDCLIP_MAX_THREADS);
    }
    if (count > INT32_MAX) {
        return sc_fail(result, SIMDCLIP_BAD_WINDOW, "there may be at most %d zones", INT32_MAX);
    }
    const simdclip_status status = sc_check_rings(rings, result);
    if (status == SIMDCLIP_OK && offsets &&
        sc_check_offsets(offsets, count, sc_part_count(rings), "offsets", "parts", result)) {
        return SIMDCLIP_BAD_WINDOW;
    }
    return status;
}

simdclip_status simdclip_zones_create(simdclip_type type, const simdclip_rings *rings,
                                      const int64_t *offsets, size_t count,
                                      const simdclip_options *options, simdclip_zones **zones,
                                      simdclip_result *result) {
    sc_result_clear(result);
    if (zones) {
        *zones = NULL;
    }
    if (!rings || !zones) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the rings or the zones pointer is NULL");
    }
    count = offsets ? count : sc_part_count(rings);
    const size_t threads = options ? options->threads : 1;
    simdclip_status status = sc_check_prepared_type(type, result);
    if (status == SIMDCLIP_OK && options && options->interrupt && !options->interrupt->requested) {
        status = sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the interrupt's function is NULL");
    }
    status = status ? status : check_zones(rings, offsets, count, threads, result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    simdclip_zones *made = malloc(sizeof *made);
    simdclip_polygon **polygons = calloc(count + 1, sizeof(simdclip_polygon *));
    if (!made || !polygons) {
        free(made);
        free(polygons);
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory for %zu zones", count);
    }
    *made = (simdclip_zones){type, SC_EMPTY_BOX, count, .polygons = polygons};
    const sc_float_mode mode = sc_float_mode_enter();
    status =
        count
            ? build(&(plan){made, rings, offsets, .interrupt = options ? options->interrupt : NULL},
                    threads, result)
            : SIMDCLIP_OK;
    sc_float_mode_leave(mode);
    if (status == SIMDCLIP_OK) {
        *zones = made;
    } else {
        simdclip_zones_destroy(made);
    }
    return status;
}

void simdclip_zones_destroy(simdclip_zones *zones) {
    if (zones) {
        for (size_t zone = 0; zone < zones->count; zone++) {
            simdclip_polygon_destroy(zones->polygons[zone]);
        }
        free(zones->polygons);
        sc_box_tree_free(&zones->tree);
        free(zones);
    }
}
