/* Gathers the pieces of each geometry into one for each side or cell, and writes those. */
#include "batch.h"
#include "writer.h"

enum { BOTH_CUTS = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };

typedef struct pick {
    const sc_wkb_members *members;
    size_t piece;
} pick;

/* The pieces of one geometry of the answer, by kind. */
typedef struct row {
    const sc_wkb_form *form;
    const pick *picks;
    const size_t *order;
    size_t of_kind[SC_WKB_KINDS];
} row;

/* Where an item of a level starts on the level below. */
static size_t start_of(const sc_wkb_members *members, size_t level, size_t item) {
    return (size_t)((const int64_t *)members->pieces.offsets[level].data)[item];
}

/* No fewer bytes than the piece takes. No count within it is greater than `largest`. */
static size_t size_of(const pick *one, size_t *largest) {
    const sc_wkb_members *members = one->members;
    size_t first = one->piece, past = first + 1, size = 0;
    for (size_t level = members->kind == SC_WKB_AREAS ? SC_WKB_LEVELS : 1; level-- > 0;) {
        size += (past - first) * SC_WKB_HEADER_SIZE;
        first = start_of(members, level, first);
        past = start_of(members, level, past);
    }
    *largest = past - first > *largest ? past - first : *largest;
    return size + (past - first) * members->dimensions * sizeof(double);
}

static uint8_t *begin(uint8_t *at, const sc_wkb_form *form, uint32_t type, bool outermost,
                      size_t count) {
    return sc_wkb_write_word(sc_wkb_write_header(at, form, type, outermost), form, (uint32_t)count);
}

/* A point is the first vertex of its path, with no count. */
static uint8_t *write_path(uint8_t *at, const sc_wkb_form *form, const sc_wkb_members *members,
                           size_t path) {
    const size_t first = start_of(members, SC_WKB_PATHS, path);
    const double *coordinates = members->pieces.coordinates.data;
    size_t count = 1;
    if (members->kind != SC_WKB_POINTS) {
        count = start_of(members, SC_WKB_PATHS, path + 1) - first;
        at = sc_wkb_write_word(at, form, (uint32_t)count);
    }
    return sc_wkb_write_vertices(at, form, coordinates + first * members->dimensions, count);
}

static uint8_t *write_area(uint8_t *at, const sc_wkb_form *form, const pick *one, bool outermost) {
    const sc_wkb_members *members = one->members;
    const size_t first = start_of(members, SC_WKB_WHOLE_AREAS, one->piece);
    const size_t past = start_of(members, SC_WKB_WHOLE_AREAS, one->piece + 1);
    at = begin(at, form, SC_WKB_MULTI + SC_WKB_POLYGON, outermost, past - first);
    for (size_t part = first; part < past; part++) {
        const size_t shell = start_of(members, SC_WKB_PARTS, part);
        const size_t end = start_of(members, SC_WKB_PARTS, part + 1);
        at = begin(at, form, SC_WKB_POLYGON, false, end - shell);
        for (size_t ring = shell; ring < end; ring++) {
            at = write_path(at, form, members, ring);
        }
    }
    return at;
}

static uint8_t *write_row(uint8_t *at, const row *kept) {
    const size_t *of_kind = kept->of_kind;
    const size_t members =
        (of_kind[SC_WKB_POINTS] > 0) + (of_kind[SC_WKB_LINES] > 0) + of_kind[SC_WKB_AREAS];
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
            at = write_path(at, kept->form, one->members, one->piece);
        }
    }
    for (size_t i = 0; i < of_kind[SC_WKB_AREAS]; i++) {
        at = write_area(at, kept->form, &kept->picks[*next++], members == 1);
    }
    return at;
}

/* Where to write a row of at most `size` bytes; NULL if memory ran out. */
static uint8_t *begin_row(sc_wkb_batch *batch, size_t size) {
    const bool has_room = sc_wkb_reserve(&batch->bytes, batch->byte_count + size, 1) &&
                          sc_wkb_reserve(&batch->rows, batch->count + 1, sizeof(sc_wkb_row));
    return has_room ? (uint8_t *)batch->bytes.data + batch->byte_count : NULL;
}

static void end_row(sc_wkb_batch *batch, const uint8_t *end, const sc_wkb_geometry *source,
                    uint64_t cell, uint8_t flags) {
    batch->byte_count = (size_t)(end - (const uint8_t *)batch->bytes.data);
    sc_wkb_row *rows = batch->rows.data;
    rows[batch->count++] = (sc_wkb_row){batch->byte_count, source->index, cell, flags};
}

static simdclip_status encode_row(sc_wkb_batch *batch, const sc_wkb_geometry *source,
                                  const size_t *order, size_t count, uint64_t cell) {
    row kept = {&source->form, batch->picks.data, order, {0}};
    size_t size = (size_t)SC_WKB_KINDS * SC_WKB_HEADER_SIZE + sizeof source->form.srid,
           largest = count;
    uint8_t flags = count == source->member_count ? 0 : BOTH_CUTS;
    for (size_t i = 0; i < count; i++) {
        const pick *one = &kept.picks[order[i]];
        size += size_of(one, &largest);
        kept.of_kind[one->members->kind]++;
        flags |= ((const uint8_t *)one->members->flags.data)[one->piece];
    }
    if (largest > UINT32_MAX) {
        return SIMDCLIP_NOT_OFFERED;
    }
    uint8_t *at = begin_row(batch, size);
    if (at == NULL) {
        return SIMDCLIP_OUT_OF_MEMORY;
    }
    end_row(batch, write_row(at, &kept), source, cell,
            (flags & BOTH_CUTS) != 0 ? flags | BOTH_CUTS : flags);
    return SIMDCLIP_OK;
}

/* Appends a plain line that is kept whole, or else a miss, in the Multi form of its type. */
static simdclip_status encode_without_picks(sc_wkb_batch *batch, const sc_wkb_geometry *source) {
    const bool is_whole = source->whole != NULL;
    const size_t size = is_whole ? source->size : 0;
    uint8_t *at = begin_row(batch, SC_WKB_HEADER_SIZE + sizeof source->form.srid + size);
    if (at == NULL) {
        return SIMDCLIP_OUT_OF_MEMORY;
    }
    if (source->type != 0) {
        const uint32_t type = source->type + (source->type <= SC_WKB_POLYGON ? SC_WKB_MULTI : 0);
        at = begin(at, &source->form, type, true, is_whole);
    }
    if (is_whole) {
        memcpy(at, source->whole, size);
    }
    end_row(batch, at + size, source, 0, is_whole ? 0 : BOTH_CUTS);
    return SIMDCLIP_OK;
}

/* Appends a row for each cell among the first `count` picks. */
static simdclip_status encode_picks(sc_wkb_batch *batch, const sc_wkb_geometry *source,
                                    size_t count) {
    const uint64_t *cell = batch->pick_cells.data;
    size_t *order = batch->pick_order.data;
    bool sorted = true;
    for (size_t i = 0; i < count; i++) {
        order[i] = i;
        sorted = sorted && (i == 0 || cell[i - 1] <= cell[i]);
    }
    simdclip_status status =
        sorted ? SIMDCLIP_OK : simdclip_order_by_cell(cell, count, order, NULL);
    for (size_t start = 0, end = 0; status == SIMDCLIP_OK && start < count; start = end) {
        while (end < count && cell[order[end]] == cell[order[start]]) {
            end++;
        }
        status = encode_row(batch, source, order + start, end - start, cell[order[start]]);
    }
    return status;
}

/* Lists the geometry's pieces, which start at next[kind], and returns how many there are. Without
 * cells, inside and outside are grouped as two cells would be. */
static size_t pick_pieces(sc_wkb_batch *batch, const sc_wkb_geometry *geometry, bool has_cells,
                          size_t *next) {
    pick *picks = batch->picks.data;
    uint64_t *cells = batch->pick_cells.data;
    size_t count = 0;
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        const sc_wkb_members *members = &batch->members[kind];
        const size_t *source = members->source.data, past = sc_wkb_count(&members->pieces, kind);
        for (size_t i; (i = next[kind]) < past && source[i] < geometry->past[kind]; next[kind]++) {
            cells[count] = has_cells
                               ? ((const uint64_t *)members->cell.data)[i]
                               : ((const uint8_t *)members->flags.data)[i] & SIMDCLIP_FLAG_OUTSIDE;
            picks[count++] = (pick){members, i};
        }
    }
    return count;
}

simdclip_status sc_wkb_encode(sc_wkb_batch *batch, bool has_cells, bool keep_misses) {
    size_t most = 0, next[SC_WKB_KINDS] = {0};
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        most += sc_wkb_count(&batch->members[kind].pieces, kind);
    }
    if (!sc_wkb_reserve(&batch->picks, most, sizeof(pick)) ||
        !sc_wkb_reserve(&batch->pick_cells, most, sizeof(uint64_t)) ||
        !sc_wkb_reserve(&batch->pick_order, most, sizeof(size_t))) {
        return SIMDCLIP_OUT_OF_MEMORY;
    }
    const sc_wkb_geometry *geometries = batch->geometries.data;
    simdclip_status status = SIMDCLIP_OK;
    for (size_t i = 0; status == SIMDCLIP_OK && i < batch->geometry_count; i++) {
        const sc_wkb_geometry *geometry = &geometries[i];
        const size_t count = pick_pieces(batch, geometry, has_cells, next);
        if (count > 0) {
            status = encode_picks(batch, geometry, count);
        } else if (geometry->whole != NULL || keep_misses) {
            status = encode_without_picks(batch, geometry);
        }
    }
    return status;
}
