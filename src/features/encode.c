/* Writes clipped points, lines and areas as WKB. The pieces of one input geometry are gathered into
 * one output geometry, a "row", for each side of the window or each cell that it has pieces in. */
#include "batch.h"
#include "rows.h"
#include "writer.h"

enum { BOTH_CUTS = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };

/* The byte order and the type, and a count of members, rings or vertices. */
enum { TYPE_BYTES = 5, COUNT_BYTES = 4 };

/* One piece of a geometry. */
typedef struct pick {
    const sc_output *pieces;
    size_t piece;
    sc_wkb_kind kind;
} pick;

/* Its pieces are picks[order[0]], picks[order[1]] and so on: the points, the lines, the areas. */
typedef struct row {
    const sc_wkb_form *form;
    const pick *picks;
    const size_t *order;
    size_t of_kind[SC_WKB_KINDS];
} row;

/* The bytes of a piece. Raises `largest` to at least every count that is written in them. */
static size_t size_of(const pick *one, size_t *largest) {
    const sc_output *pieces = one->pieces;
    const int64_t *range = pieces->offsets + one->piece;
    size_t vertices = (size_t)(range[1] - range[0]), size = TYPE_BYTES + COUNT_BYTES;
    if (one->kind == SC_WKB_POINTS) {
        vertices = 1;
        size = TYPE_BYTES;
    } else if (one->kind == SC_WKB_AREAS) {
        const int64_t first = pieces->part_offsets[range[0]], past = pieces->part_offsets[range[1]];
        size += (size_t)(range[1] - range[0]) * (TYPE_BYTES + COUNT_BYTES) +
                (size_t)(past - first) * COUNT_BYTES;
        vertices = (size_t)(pieces->ring_offsets[past] - pieces->ring_offsets[first]);
    }
    *largest = vertices > *largest ? vertices : *largest;
    return size + vertices * pieces->dimensions * sizeof(double);
}

static uint8_t *begin(uint8_t *at, const sc_wkb_form *form, uint32_t type, bool outermost,
                      size_t count) {
    return sc_wkb_write_word(sc_wkb_write_header(at, form, type, outermost), form, (uint32_t)count);
}

/* Writes vertices [range[0], range[1]) after their count, or for a point only the first. */
static uint8_t *write_path(uint8_t *at, const sc_wkb_form *form, const pick *one,
                           const int64_t *range) {
    const double *coordinates = one->pieces->coordinates;
    size_t count = 1;
    if (one->kind != SC_WKB_POINTS) {
        count = (size_t)(range[1] - range[0]);
        at = sc_wkb_write_word(at, form, (uint32_t)count);
    }
    return sc_wkb_write_vertices(at, form, coordinates + (size_t)range[0] * one->pieces->dimensions,
                                 count);
}

static uint8_t *write_area(uint8_t *at, const sc_wkb_form *form, const pick *one, bool outermost) {
    const sc_output *pieces = one->pieces;
    const int64_t *parts = pieces->offsets + one->piece;
    at = begin(at, form, SC_WKB_MULTI + SC_WKB_POLYGON, outermost, (size_t)(parts[1] - parts[0]));
    for (int64_t part = parts[0]; part < parts[1]; part++) {
        const int64_t *rings = pieces->part_offsets + part;
        at = begin(at, form, SC_WKB_POLYGON, false, (size_t)(rings[1] - rings[0]));
        for (int64_t ring = rings[0]; ring < rings[1]; ring++) {
            at = write_path(at, form, one, pieces->ring_offsets + ring);
        }
    }
    return at;
}

/* A row has a MultiPoint and a MultiLineString, if it needs them, and a MultiPolygon for each area.
 */
static size_t count_members(const row *kept) {
    const size_t *of_kind = kept->of_kind;
    return (of_kind[SC_WKB_POINTS] > 0) + (of_kind[SC_WKB_LINES] > 0) + of_kind[SC_WKB_AREAS];
}

static uint8_t *write_row(uint8_t *at, const row *kept) {
    const size_t *of_kind = kept->of_kind, members = count_members(kept);
    if (members > 1) {
        at = begin(at, kept->form, SC_WKB_COLLECTION, true, members);
    }
    const size_t *next = kept->order;
    for (uint32_t kind = 0; kind < SC_WKB_AREAS; kind++) {
        if (of_kind[kind] > 0) {
            at = begin(at, kept->form, SC_WKB_MULTI + kind + 1, members == 1, of_kind[kind]);
        }
        for (size_t i = 0; i < of_kind[kind]; i++) {
            const pick *one = &kept->picks[*next++];
            at = sc_wkb_write_header(at, kept->form, kind + 1, false);
            at = write_path(at, kept->form, one, one->pieces->offsets + one->piece);
        }
    }
    for (size_t i = 0; i < of_kind[SC_WKB_AREAS]; i++) {
        at = write_area(at, kept->form, &kept->picks[*next++], members == 1);
    }
    return at;
}

/* Counts a row of exactly `size` bytes and any SRID, and labels it. Returns where its bytes go, or
 * NULL if there is no room. */
static uint8_t *add_row(sc_output *output, const sc_wkb_geometry *source, size_t size,
                        uint64_t cell, uint8_t flags) {
    const sc_counts more = {.pieces = 1,
                            .vertices = size + (source->form.has_srid ? sizeof(uint32_t) : 0)};
    const bool fits = sc_output_reserve(output, more);
    const sc_counts at = output->count;
    sc_counts_add(&output->count, more);
    if (!fits) {
        return NULL;
    }
    output->offsets[at.pieces + 1] = (int64_t)output->count.vertices;
    if (output->source) {
        output->source[at.pieces] = source->index;
    }
    if (output->flags) {
        output->flags[at.pieces] = flags;
    }
    if (output->cell) {
        output->cell[at.pieces] = cell;
    }
    return more.vertices > 0 ? (uint8_t *)output->coordinates + at.vertices : NULL;
}

static bool encode_row(sc_wkb_batch *batch, const sc_wkb_geometry *source, const size_t *order,
                       size_t count) {
    row kept = {&source->form, batch->picks.items, order, {0}};
    size_t size = 0, largest = count;
    uint8_t flags = count == source->member_count ? 0 : BOTH_CUTS;
    for (size_t i = 0; i < count; i++) {
        const pick *one = &kept.picks[order[i]];
        size += size_of(one, &largest);
        kept.of_kind[one->kind]++;
        flags |= one->pieces->flags[one->piece];
    }
    if (largest > UINT32_MAX) {
        return sc_task_fail(batch->call->task, SIMDCLIP_NOT_OFFERED);
    }
    const size_t members = count_members(&kept);
    size += (members - kept.of_kind[SC_WKB_AREAS] + (members > 1)) * (TYPE_BYTES + COUNT_BYTES);
    uint8_t *at =
        add_row(batch->output, source, size, ((uint64_t *)batch->pick_cells.items)[*order],
                flags & BOTH_CUTS ? flags | BOTH_CUTS : flags);
    if (at) {
        const uint8_t *end = write_row(at, &kept);
        (void)end;
        SC_ASSERT(end == (uint8_t *)batch->output->coordinates + batch->output->count.vertices);
    }
    return true;
}

/* Appends a plain line that is kept whole, or else a miss, in the Multi form of its type. */
static void encode_without_pieces(sc_output *output, const sc_wkb_geometry *source) {
    const bool is_whole = source->whole != NULL;
    const size_t size = source->type == 0 ? 0 : TYPE_BYTES + COUNT_BYTES + is_whole * source->size;
    uint8_t *at = add_row(output, source, size, 0, is_whole ? 0 : BOTH_CUTS);
    if (!at) {
        return;
    }
    const uint32_t type = source->type + (source->type <= SC_WKB_POLYGON ? SC_WKB_MULTI : 0);
    at = begin(at, &source->form, type, true, is_whole);
    if (is_whole) {
        memcpy(at, source->whole, source->size);
    }
}

/* Lists the geometry's pieces that have not been written. Without cells, the inside and the outside
 * count as two cells. False if memory ran out. */
static bool pick_pieces(sc_wkb_batch *batch, const sc_wkb_geometry *geometry) {
    batch->picks.count = batch->pick_cells.count = 0;
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        const sc_output *pieces = &batch->members[kind].pieces;
        size_t i = batch->next_piece[kind];
        for (; i < pieces->count.pieces && pieces->source[i] < geometry->past[kind]; i++) {
            pick *one = sc_list_add(&batch->picks, sizeof *one);
            uint64_t *cell = sc_list_add(&batch->pick_cells, sizeof *cell);
            if (!one || !cell) {
                return false;
            }
            *one = (pick){pieces, i, kind};
            *cell = pieces->cell ? pieces->cell[i] : pieces->flags[i] & SIMDCLIP_FLAG_OUTSIDE;
        }
        batch->next_piece[kind] = i;
    }
    return true;
}

static bool encode_picks(sc_wkb_batch *batch, const sc_wkb_geometry *source) {
    const size_t count = batch->picks.count;
    if (count == 1) {
        return encode_row(batch, source, &(size_t){0}, 1);
    }
    batch->pick_order.count = 0;
    size_t *order = sc_list_extend(&batch->pick_order, 2 * count + 1, sizeof *order);
    if (!order) {
        return false;
    }
    size_t *starts = order + count;
    sc_task *task = batch->call->task;
    const size_t rows =
        sc_group_pieces(task->pool, NULL, batch->pick_cells.items, count, order, starts);
    bool done = rows != SIZE_MAX;
    for (size_t i = 0; done && i < rows; i++) {
        done = encode_row(batch, source, order + starts[i], starts[i + 1] - starts[i]) &&
               sc_task_continues(task, 1);
    }
    return done;
}

bool sc_wkb_encode(sc_wkb_batch *batch, size_t past) {
    sc_wkb_geometry *geometries = batch->geometries.items;
    for (; batch->next_geometry < past; batch->next_geometry++) {
        sc_wkb_geometry *geometry = &geometries[batch->next_geometry];
        batch->picks.count = 0;
        if (geometry->member_count > 0 && !pick_pieces(batch, geometry)) {
            return sc_task_fail(batch->call->task, SIMDCLIP_OUT_OF_MEMORY);
        }
        if (batch->picks.count > 0) {
            geometry->has_pieces = true;
            if (!encode_picks(batch, geometry)) {
                return sc_task_fail(batch->call->task, SIMDCLIP_OUT_OF_MEMORY);
            }
        } else if (geometry->whole || (batch->input->keep_misses && !geometry->has_pieces)) {
            encode_without_pieces(batch->output, geometry);
        }
    }
    return sc_task_continues(batch->call->task, 0);
}
