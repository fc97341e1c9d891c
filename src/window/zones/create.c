/* Makes and destroys zones, which are many polygons that act as one window. A small zone's vertices
 * are copied, and any other zone is prepared as a polygon window of its own (see zones.h). index.c
 * then builds the tree that finds the zones near any input. */
#include "cache.h"
#include "core/float_mode.h"
#include "core/parallel.h"
#include "core/report.h"
#include "core/task.h"
#include "window/check.h"
#include "window/polygon/rings.h"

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

static size_t first_ring(const plan *p, size_t zone) {
    return sc_first_ring(p->rings, first_part(p, zone));
}

/* Finds the small zones, and makes room for their points. False if memory ran out. */
static bool reserve_points(const plan *p) {
    simdclip_zones *zones = p->zones;
    zones->starts[0] = 0;
    for (size_t zone = 0; zone < zones->count; zone++) {
        const size_t ring = first_ring(p, zone);
        const size_t points =
            first_ring(p, zone + 1) == ring + 1 ? sc_ring_points(p->rings, ring) : 0;
        const bool is_small = points >= SC_FEWEST_RING_POINTS && points <= SC_SMALL_EDGES;
        zones->starts[zone + 1] = zones->starts[zone] + (is_small ? (uint32_t)points + 1 : 0);
    }
    zones->points = sc_allocate(NULL, zones->starts[zones->count], 2 * sizeof(double));
    return zones->points != NULL;
}

static simdclip_status copy_small_zone(const plan *p, size_t zone, simdclip_result *result) {
    const simdclip_zones *zones = p->zones;
    const size_t ring = first_ring(p, zone);
    const size_t count = zones->starts[zone + 1] - zones->starts[zone] - 1;
    double *points = zones->points + 2 * (size_t)zones->starts[zone];
    for (size_t i = 0; i <= count; i++) {
        if (!sc_read_vertex(zones->type, p->rings, ring, i < count ? i : 0, points + 2 * i)) {
            return sc_fail_for_vertex(zones->type, p->rings, ring, i, result);
        }
    }
    return SIMDCLIP_OK;
}

static simdclip_status make_zone(const plan *p, size_t zone, simdclip_result *result) {
    simdclip_zones *zones = p->zones;
    if (sc_zone_is_small(zones, zone)) {
        return copy_small_zone(p, zone, result);
    }
    if (zones->prepared[zone] || first_ring(p, zone) == first_ring(p, zone + 1)) {
        return SIMDCLIP_OK;
    }
    simdclip_polygon *made = NULL;
    const simdclip_status status =
        sc_polygon_make(zones->type, p->rings, first_part(p, zone), first_part(p, zone + 1),
                        sc_zone_style(zones, zone), &made, result);
    zones->prepared[zone] = made;
    return status;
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
        const simdclip_polygon *made = p->zones->prepared[zone];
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

SC_NO_INLINE simdclip_status build(plan *p, size_t threads, simdclip_result *result) {
    sc_task task = {.interrupt = p->interrupt};
    if (reserve_points(p)) {
        const simdclip_status status = make_zones(p, threads, result);
        if (status != SIMDCLIP_OK ||
            (sc_zones_build_index(p->zones, &task) && sc_zones_reserve_cache(p->zones))) {
            return status;
        }
    }
    return task.status == SIMDCLIP_STOPPED
               ? sc_fail_plainly(result, task.status)
               : sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory for %zu zones",
                         p->zones->count);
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
    simdclip_polygon *_Atomic *prepared = calloc(count + 1, sizeof *prepared);
    uint32_t *starts = sc_allocate(NULL, count + 1, sizeof *starts);
    if (!made || !prepared || !starts) {
        free(made);
        free((void *)prepared);
        free(starts);
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory for %zu zones", count);
    }
    *made = (simdclip_zones){type, SC_EMPTY_BOX, count, starts, .prepared = prepared};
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
            simdclip_polygon_destroy(zones->prepared[zone]);
        }
        free((void *)zones->prepared);
        free(zones->starts);
        free(zones->points);
        free(zones->tilted);
        free(zones->corners);
        free(zones->cache);
        sc_box_tree_free(&zones->tree);
        free(zones);
    }
}
