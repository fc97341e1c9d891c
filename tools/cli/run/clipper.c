#include "clipper.h"

#include "handover.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Rows are written during a call only once this many vertices have gathered. The pieces of an
 * ordinary batch are fewer, so the library's threads seldom wait for the writer. */
enum { GATHERED_VERTICES = 1 << 18 };

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Members of the library's segment structs, for rows of two vertices with d numbers each. */
#define XY_OF(p, d)                                                                                \
    .x0 = (p), .y0 = (p) + 1, .x1 = (p) + (d), .y1 = (p) + (d) + 1, .stride = 2 * (d)
#define AXIS_OF(p, d, axis, end) ((d) > (axis) ? (p) + (end) * (d) + (axis) : NULL)
#define XYZW_OF(p, d)                                                                              \
    XY_OF(p, d), .z0 = AXIS_OF(p, d, 2, 0), .z1 = AXIS_OF(p, d, 2, 1), .w0 = AXIS_OF(p, d, 3, 0),  \
                 .w1 = AXIS_OF(p, d, 3, 1)

/* One clipper_run. It makes a call for each sequence of parts that are all rings, or all not. */
typedef struct range {
    clipper *owner;
    const batch *lines;
    const void *coordinates; /* the batch's, in the clipper's type */
    const feature *item;     /* no later than the one that has the part `first` */
    size_t first, count;     /* the parts of the current call */
    size_t end;              /* the part after the range's last */
    row_maker *rows;
    size_t write_at; /* how many unwritten vertices it takes to write during a call */
    handover writing;
    simdclip_status status;
    bool is_written; /* nothing has failed in writing */
} range;

static const void *input_of_type(clipper *self, const batch *lines, size_t begin, size_t end) {
    if (self->type == SIMDCLIP_F64) {
        return lines->coordinates;
    }
    self->narrow_input = reserve(self->narrow_input, &self->narrow_input_capacity,
                                 lines->vertex_count * lines->dimensions, 4);
    for (size_t i = begin * lines->dimensions; i < end * lines->dimensions; i++) {
        if (self->type == SIMDCLIP_F32) {
            ((float *)self->narrow_input)[i] = (float)lines->coordinates[i];
        } else {
            ((int32_t *)self->narrow_input)[i] = (int32_t)lines->coordinates[i];
        }
    }
    return self->narrow_input;
}

static simdclip_input describe_segments(const range *r) {
    size_t d = r->lines->dimensions;
    size_t skipped = (size_t)r->lines->offsets[r->first] * d;
    if (r->owner->type == SIMDCLIP_I32) {
        const int32_t *start = (const int32_t *)r->coordinates + skipped;
        return (simdclip_input){SIMDCLIP_SEGMENTS_I32,
                                .segments_i32 = {XY_OF(start, d), .count = r->count}};
    }
    if (r->owner->type == SIMDCLIP_F32) {
        const float *start = (const float *)r->coordinates + skipped;
        return (simdclip_input){SIMDCLIP_SEGMENTS_F32,
                                .segments_f32 = {XYZW_OF(start, d), .count = r->count}};
    }
    const double *start = (const double *)r->coordinates + skipped;
    return (simdclip_input){SIMDCLIP_SEGMENTS_F64,
                            .segments_f64 = {XYZW_OF(start, d), .count = r->count}};
}

/* The first members of the library's structs for polylines, and for areas. */
#define PARTS_OF(r)                                                                                \
    (r)->coordinates, (r)->lines->vertex_count, (r)->lines->dimensions,                            \
        (r)->lines->offsets + (r)->first, (r)->count

static simdclip_input describe_polylines(const range *r) {
    if (r->owner->type == SIMDCLIP_F32) {
        return (simdclip_input){SIMDCLIP_POLYLINES_F32, .polylines_f32 = {PARTS_OF(r)}};
    }
    return (simdclip_input){SIMDCLIP_POLYLINES_F64, .polylines_f64 = {PARTS_OF(r)}};
}

/* A feature's polygons make one area, but those of a collection may overlap, and stay apart. */
static simdclip_input describe_areas(range *r) {
    clipper *self = r->owner;
    if (r->count >= self->polygon_capacity) {
        self->polygon_offsets =
            reserve(self->polygon_offsets, &self->polygon_capacity, r->count + 1, sizeof(int64_t));
        self->area_offsets = resize(self->area_offsets, self->polygon_capacity, sizeof(int64_t));
    }
    size_t polygons = 0;
    size_t areas = 0;
    for (size_t ring = 0; ring < r->count; ring++) {
        size_t part = r->first + ring;
        while (part >= r->item->first_part + r->item->part_count) {
            r->item++;
        }
        if (r->lines->kinds[part] == PART_SHELL) {
            if (ring == 0 || part == r->item->first_part || r->item->is_collection) {
                self->area_offsets[areas++] = (int64_t)polygons;
            }
            self->polygon_offsets[polygons++] = (int64_t)ring;
        }
    }
    self->area_offsets[areas] = (int64_t)polygons;
    self->polygon_offsets[polygons] = (int64_t)r->count;
    if (self->type == SIMDCLIP_F32) {
        return (simdclip_input){
            SIMDCLIP_AREAS_F32,
            .areas_f32 = {PARTS_OF(r), self->polygon_offsets, polygons, self->area_offsets, areas}};
    }
    return (simdclip_input){SIMDCLIP_AREAS_F64, .areas_f64 = {PARTS_OF(r), self->polygon_offsets,
                                                              polygons, self->area_offsets, areas}};
}

/* Appends pieces to the unwritten ones, as doubles, and returns them for their other arrays to be
 * filled in. Without `offsets`, they are segments. */
static pieces add_vertices(clipper *self, const void *coordinates, const int64_t *offsets,
                           size_t count) {
    size_t vertex_count = offsets ? (size_t)offsets[count] : 2 * count;
    size_t dimensions = self->unwritten.dimensions;
    pieces added = piece_list_extend(&self->unwritten, count, vertex_count);
    int64_t start = added.offsets[0];
    for (size_t i = 1; i <= count; i++) {
        added.offsets[i] = start + (offsets ? offsets[i] : 2 * (int64_t)i);
    }
    double *to = added.coordinates + (size_t)start * dimensions;
    if (self->type == SIMDCLIP_F64) {
        memcpy(to, coordinates, vertex_count * dimensions * sizeof(double));
    }
    for (size_t i = 0; self->type != SIMDCLIP_F64 && i < vertex_count * dimensions; i++) {
        to[i] = self->type == SIMDCLIP_F32 ? (double)((const float *)coordinates)[i]
                                           : ((const int32_t *)coordinates)[i];
    }
    return added;
}

static void add_lines(const range *r, const simdclip_pieces *given, const void *coordinates,
                      const int64_t *offsets) {
    pieces added = add_vertices(r->owner, coordinates, offsets, given->count);
    memcpy(added.flags, given->flags, given->count);
    for (size_t i = 0; i < given->count; i++) {
        added.source[i] = r->first + given->source[i];
        added.kinds[i] = r->lines->kinds[added.source[i]];
        added.cell[i] = given->cell ? given->cell[i] : 0;
    }
}

/* The library gives an area as one piece, and here each of its rings becomes one. The rings of an
 * uncut area each have their own source. Those of a cut one all have its first ring. */
static void add_areas(const range *r, const simdclip_pieces *given, const void *coordinates,
                      const int64_t *ring_offsets, const int64_t *polygon_offsets,
                      const int64_t *area_offsets) {
    clipper *self = r->owner;
    size_t ring_count = (size_t)polygon_offsets[area_offsets[given->count]];
    pieces added = add_vertices(self, coordinates, ring_offsets, ring_count);
    for (size_t area = 0; area < given->count; area++) {
        size_t source =
            r->first + (size_t)self->polygon_offsets[self->area_offsets[given->source[area]]];
        for (int64_t polygon = area_offsets[area]; polygon < area_offsets[area + 1]; polygon++) {
            int64_t shell = polygon_offsets[polygon];
            for (int64_t ring = shell; ring < polygon_offsets[polygon + 1]; ring++) {
                added.kinds[ring] = ring == shell ? PART_SHELL : PART_HOLE;
                added.flags[ring] = given->flags[area];
                added.cell[ring] = given->cell ? given->cell[area] : 0;
                added.source[ring] = source;
                source += !(given->flags[area] & SIMDCLIP_FLAG_CUT_START);
            }
        }
    }
}

static void add_pieces(const range *r, const simdclip_pieces *given) {
    const simdclip_input *in = &given->geometry;
    switch (in->kind) {
    case SIMDCLIP_SEGMENTS_I32:
        add_lines(r, given, in->segments_i32.x0, NULL);
        break;
    case SIMDCLIP_SEGMENTS_F32:
        add_lines(r, given, in->segments_f32.x0, NULL);
        break;
    case SIMDCLIP_SEGMENTS_F64:
        add_lines(r, given, in->segments_f64.x0, NULL);
        break;
    case SIMDCLIP_POLYLINES_F32:
        add_lines(r, given, in->polylines_f32.coordinates, in->polylines_f32.offsets);
        break;
    case SIMDCLIP_POLYLINES_F64:
        add_lines(r, given, in->polylines_f64.coordinates, in->polylines_f64.offsets);
        break;
    case SIMDCLIP_AREAS_F32:
        add_areas(r, given, in->areas_f32.coordinates, in->areas_f32.ring_offsets,
                  in->areas_f32.part_offsets, in->areas_f32.offsets);
        break;
    default:
        add_areas(r, given, in->areas_f64.coordinates, in->areas_f64.ring_offsets,
                  in->areas_f64.part_offsets, in->areas_f64.offsets);
    }
}

static void write_complete_rows(void *context) {
    range *r = context;
    piece_list *unwritten = &r->owner->unwritten;
    r->is_written = rows_write(r->rows, unwritten, false);
    /* Doubling keeps the time linear when a long feature has to wait. */
    r->write_at = 2 * pieces_vertex_count(&unwritten->all) + GATHERED_VERTICES;
}

/* The sink. Its time is no part of the clip's, except that other threads go on clipping while the
 * pieces are copied. */
static bool take_pieces(void *context, const simdclip_pieces *given) {
    range *r = context;
    clipper *self = r->owner;
    if (!r->rows) {
        return true;
    }
    double start = clock_seconds();
    add_pieces(r, given);
    start = self->options.threads > 1 ? clock_seconds() : start;
    if (pieces_vertex_count(&self->unwritten.all) >= r->write_at) {
        handover_step(&r->writing);
    }
    self->seconds -= clock_seconds() - start;
    return r->is_written;
}

static void make_calls(void *context) {
    range *r = context;
    clipper *self = r->owner;
    const uint8_t *kinds = r->lines->kinds;
    const simdclip_sink sink = {take_pieces, r};
    do {
        /* A call with no parts still has its options checked, so it must be one that takes them. */
        bool has_rings = r->first < r->end ? part_is_ring(kinds[r->first])
                                           : !self->segments && self->options.algorithm ==
                                                                    SIMDCLIP_SUTHERLAND_HODGMAN;
        size_t past = r->first;
        while (past < r->end && part_is_ring(kinds[past]) == has_rings) {
            past++;
        }
        r->count = past - r->first;
        simdclip_input input = has_rings        ? describe_areas(r)
                               : self->segments ? describe_segments(r)
                                                : describe_polylines(r);
        double start = clock_seconds();
        r->status = simdclip_clip_to_sink(self->window, &input, &sink, self->answer, &self->options,
                                          &self->result);
        self->seconds += clock_seconds() - start;
        *(has_rings ? &self->invalid_polygons : &self->invalid_segments) +=
            self->result.invalid_count;
        if (r->status == SIMDCLIP_TOO_MANY_PIECES) {
            size_t source = self->result.source;
            self->refused_part =
                r->first +
                (has_rings ? (size_t)self->polygon_offsets[self->area_offsets[source]] : source);
        }
        r->first = past;
    } while (r->status == SIMDCLIP_OK && r->first < r->end);
}

simdclip_status clipper_run(clipper *self, const batch *lines, size_t first, size_t last,
                            row_maker *rows) {
    range r = {.owner = self,
               .lines = lines,
               .item = first < last ? lines->features + first : NULL,
               .first = batch_first_part(lines, first),
               .end = batch_first_part(lines, last),
               .rows = rows,
               .write_at = GATHERED_VERTICES,
               .writing = {.work = make_calls, .step = write_complete_rows, .context = &r},
               .is_written = true};
    if (!self->answer && (r.status = simdclip_answer_create(NULL, &self->answer, &self->result))) {
        return r.status;
    }
    r.coordinates =
        input_of_type(self, lines, (size_t)lines->offsets[r.first], (size_t)lines->offsets[r.end]);
    self->unwritten.dimensions = lines->dimensions;
    self->invalid_segments = self->invalid_polygons = 0;
    self->seconds = 0;
    if (rows) {
        rows_begin(rows, lines, first, last);
    }
    handover_run(&r.writing, rows && self->options.threads > 1);
    if (r.status == SIMDCLIP_OK && rows && !rows_write(rows, &self->unwritten, true)) {
        return SIMDCLIP_STOPPED;
    }
    return r.status;
}

void clipper_free(clipper *self) {
    simdclip_answer_destroy(self->answer);
    piece_list_free(&self->unwritten);
    free(self->polygon_offsets);
    free(self->area_offsets);
    free(self->narrow_input);
}
