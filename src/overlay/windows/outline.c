/* Makes the outline of a polygon window: the boundary of the union of its parts, as closed rings.
 * resolve.c finds the "paths", which are the sections of the window's edges that lie on that
 * boundary. This file joins them end to end into rings, and indexes those.
 *
 * A vertex at which two edges cross has to be rounded, so it gets a "note" with the two exact
 * lines. The first call that needs the outline makes it, and the polygon then keeps it for all
 * threads. */
#include "outline.h"

#include "core/thread.h"
#include "resolve.h"
#include "ring_index.h"

/* It outlives the call, so its arena uses malloc and not the call's pool. */
typedef struct kept_outline {
    sc_point_index index; /* comes first, since locators look for it there */
    sc_outline outline;
    sc_arena arena;
} kept_outline;

/* End 2 i + k is end k of path i. */
typedef struct sorted_end {
    double at[2];
    size_t end;
} sorted_end;

#define NO_MATE SIZE_MAX

static int compare_ends(const void *first, const void *second) {
    const sorted_end *a = first, *b = second;
    const int order = sc_compare_places(a->at, b->at);
    return order ? order : sc_compare_counts(a->end, b->end);
}

static sc_line line_of(const double *edge, bool backwards) {
    const double *u = edge + (backwards ? 2 : 0), *v = edge + (backwards ? 0 : 2);
    return (sc_line){{u[0], u[1]}, {v[0], v[1]}};
}

/* The note for the first vertex of a path that is followed from the given end. */
static sc_outline_note note_from(const sc_path *paths, size_t end) {
    const sc_path *path = &paths[end / 2];
    const double *crossed = path->end[end % 2].crossed;
    return (sc_outline_note){
        {line_of(path->first, end % 2), line_of(crossed ? crossed : path->first, false)},
        crossed != NULL};
}

/* Whether two ends whose rounded points are equal are the same point exactly. */
static bool are_exactly_equal(const sc_path *paths, size_t first, size_t second) {
    const sc_outline_note notes[] = {note_from(paths, first), note_from(paths, second)};
    if (!notes[0].rounded && !notes[1].rounded) {
        return true;
    }
    const sc_line *lines = notes[notes[1].rounded].lines;
    const sc_outline_note *other = &notes[!notes[1].rounded];
    const sc_probe probe = {
        paths[first / 2].end[first % 2].at, {0, 0}, other->rounded ? other->lines : NULL};
    return sc_unperturbed_side(lines[0].u, lines[0].v, &probe) == 0 &&
           sc_unperturbed_side(lines[1].u, lines[1].v, &probe) == 0;
}

/* There are as many joints as paths. */
static size_t *pair_by_joints(sc_arena *arena, const sc_path *paths, size_t count) {
    size_t *mate = sc_arena_take(arena, 2 * count, sizeof *mate);
    size_t *waiting = sc_arena_take(arena, count, sizeof *waiting);
    if (!mate || !waiting) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        waiting[i] = NO_MATE;
    }
    for (size_t end = 0; end < 2 * count; end++) {
        size_t *other = &waiting[paths[end / 2].end[end % 2].joint - 1];
        mate[end] = *other;
        if (*other != NO_MATE) {
            mate[*other] = end;
        }
        *other = end;
    }
    return mate;
}

/* Returns, for each end, the end that it is joined to. An even number of ends meet at each point,
 * and any pairing of them will do. NULL if memory ran out or the call was stopped. */
static size_t *pair_ends(sc_task *task, sc_arena *arena, const sc_path *paths, size_t count) {
    if (count > 0 && paths[0].end[0].joint) {
        return pair_by_joints(arena, paths, count);
    }
    size_t *mate = sc_arena_take(arena, 2 * count, sizeof *mate);
    sorted_end *ends = sc_arena_take(arena, 2 * count, sizeof *ends);
    if (!mate || !ends) {
        return NULL;
    }
    for (size_t i = 0; i < 2 * count; i++) {
        const double *at = paths[i / 2].end[i % 2].at;
        ends[i] = (sorted_end){{at[0], at[1]}, i};
        mate[i] = NO_MATE;
    }
    sc_sort(task, ends, 2 * count, sizeof *ends, compare_ends);
    for (size_t i = 0; i < 2 * count; i++) {
        if (!sc_task_continues(task, 8)) {
            return NULL;
        }
        const size_t own = ends[i].end;
        for (size_t k = i + 1; mate[own] == NO_MATE && k < 2 * count; k++) {
            if (mate[ends[k].end] == NO_MATE && are_exactly_equal(paths, own, ends[k].end)) {
                SC_ASSERT(sc_same_place(ends[i].at, ends[k].at));
                mate[own] = ends[k].end;
                mate[ends[k].end] = own;
            }
        }
        SC_ASSERT(mate[own] != NO_MATE);
    }
    return mate;
}

typedef struct ring_writer {
    kept_outline *kept;
    simdclip_type type;
    double *points;
    const sc_outline_note **notes;
    size_t count;
} ring_writer;

static void write_vertex(ring_writer *writer, const double *point, const sc_outline_note *note) {
    if (writer->notes) {
        writer->notes[writer->count] = note;
    }
    memcpy(writer->points + 2 * writer->count++, point, 2 * sizeof(double));
}

/* Writes all but the last vertex of a path, from the given end. */
static void write_path(ring_writer *writer, const sc_path *paths, size_t end) {
    const sc_path *path = &paths[end / 2];
    if (!path->meets_others) {
        for (size_t i = 0; i < path->edges; i++) {
            write_vertex(writer, path->first + 2 * (end % 2 ? path->edges - i : i), NULL);
        }
        return;
    }
    const double *at = path->end[end % 2].at;
    sc_outline_note *note = sc_arena_take(&writer->kept->arena, 1, sizeof *note);
    if (note) {
        *note = note_from(paths, end);
        double *tolerance = &writer->kept->outline.tolerance;
        *tolerance =
            sc_larger(*tolerance, note->rounded ? sc_rounding_tolerance(writer->type, at) : 0);
    }
    write_vertex(writer, at, note);
}

static bool write_rings(ring_writer *writer, sc_leaf_bounds *bounds, const sc_path *paths,
                        size_t count, size_t *mate) {
    sc_arena *arena = &writer->kept->arena;
    size_t most = 0;
    bool noted = false;
    for (size_t i = 0; i < count; i++) {
        most += (size_t)paths[i].edges + 1;
        noted |= paths[i].meets_others;
    }
    uint32_t *starts = sc_arena_take(arena, count + 1, sizeof *starts), ring_count = 0;
    writer->points = sc_arena_take(arena, most, 2 * sizeof(double));
    writer->notes = noted ? sc_arena_take(arena, most, sizeof(const sc_outline_note *)) : NULL;
    if (arena->failed || most > UINT32_MAX) {
        return false;
    }
    starts[0] = 0;
    for (size_t first = 0; first < 2 * count; first += 2) {
        const size_t start = writer->count;
        for (size_t end = first; end != NO_MATE && mate[end] != NO_MATE;) {
            write_path(writer, paths, end);
            const size_t next = mate[end ^ 1];
            mate[end] = mate[end ^ 1] = NO_MATE;
            end = next;
        }
        if (writer->count > start) {
            write_vertex(writer, writer->points + 2 * start, noted ? writer->notes[start] : NULL);
            starts[++ring_count] = (uint32_t)writer->count;
        }
    }
    sc_outline *outline = &writer->kept->outline;
    outline->points = writer->points;
    outline->ring_starts = starts;
    outline->notes = writer->notes;
    const sc_run **runs;
    if (!sc_index_rings(arena, bounds, writer->points, starts, ring_count, &runs,
                        &outline->rings)) {
        return false;
    }
    outline->runs = runs;
    for (size_t ring = 0; ring < ring_count; ring++) {
        runs[ring] = sc_regroup_ring(arena, runs[ring]);
        if (!runs[ring]) {
            return false;
        }
    }
    return !arena->failed;
}

static void destroy(void *kept) {
    sc_arena_free(&((kept_outline *)kept)->arena);
    free(kept);
}

static kept_outline *make(const sc_call *call, sc_leaf_bounds *bounds) {
    ring_writer writer = {.kept = calloc(1, sizeof(kept_outline)), .type = call->window.type};
    if (!writer.kept) {
        return NULL;
    }
    sc_arena scratch = {0};
    sc_resolution found = {.scratch = &scratch, .lasting = &writer.kept->arena};
    const sc_list *paths = &found.paths;
    size_t *mate = sc_resolve(call, bounds, &found)
                       ? pair_ends(call->task, &scratch, paths->items, paths->count)
                       : NULL;
    writer.kept->index = found.index;
    if (!mate || !write_rings(&writer, bounds, paths->items, paths->count, mate)) {
        destroy(writer.kept);
        writer.kept = NULL;
    }
    sc_list_free(&found.paths);
    sc_arena_free(&scratch);
    return writer.kept;
}

const sc_outline *sc_outline_of(const sc_call *call, sc_leaf_bounds *bounds) {
    /* The polygon was allocated, so this member may change under a pointer to const. */
    sc_polygon_memo *memo = (sc_polygon_memo *)&call->window.polygon->outline;
    while (!memo->made) {
        if (atomic_exchange(&memo->busy, true)) {
            /* Another thread is making the outline, which may take seconds. A yield can last a
             * millisecond, so it counts as much work. */
            if (!sc_task_continues(call->task, SC_WORK_BETWEEN_POLLS / 16)) {
                return NULL;
            }
            sc_thread_yield();
            continue;
        }
        if (!memo->made) {
            memo->destroy = destroy;
            memo->made = make(call, bounds);
        }
        memo->busy = false;
        break;
    }
    const kept_outline *kept = memo->made;
    return kept ? &kept->outline : NULL;
}
