#include "rows.h"

#include "../../../src/features/rows.h"
#include "base/message.h"
#include "flat_clip.h"

#include <stdlib.h>

/* A feature's pieces wait in memory up to this many vertices, plus twice the feature's own. So a
 * feature needs a temporary file only if it is cut very finely, not just because it is long. */
enum { WAITING_VERTICES = 1 << 19 };

static row_shape shape_of(const batch *lines, const feature *item) {
    size_t counts[PART_HOLE + 1] = {0};
    for (size_t i = 0; i < item->part_count; i++) {
        counts[lines->kinds[item->first_part + i]]++;
    }
    size_t points = counts[PART_POINT];
    size_t shells = counts[PART_SHELL];
    if ((points > 0) + (counts[PART_LINE] > 0) + (shells > 0) > 1 ||
        (item->is_collection && shells > 1)) {
        return ROW_MIXED;
    }
    if (shells > 0 || item->is_area) {
        return ROW_AREAS;
    }
    return item->single_point ? ROW_POINT : points > 0 ? ROW_POINTS : ROW_LINES;
}

static bool has_cells(const row_maker *maker) { return maker->frame->shape.grid || maker->zones; }

static void start_feature(row_maker *maker, const batch *lines, const feature *item) {
    maker->draft = (row){.lines = lines, .feature = item, .first = true};
    if (item < maker->end) {
        maker->draft.shape = shape_of(lines, item);
        maker->draft.number = maker->next_number++;
    }
    maker->piece_count = 0;
    maker->matches_input = true;
}

static void count_pieces(row_maker *maker, const pieces *some, size_t count) {
    size_t part = maker->draft.feature->first_part + maker->piece_count;
    for (size_t i = 0; maker->matches_input && i < count; i++) {
        maker->matches_input =
            some->source[i] == part + i &&
            !(some->flags[i] & (SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END));
    }
    for (size_t i = 0; i < count; i++) {
        maker->counts->pieces += some->kinds[i] != PART_HOLE;
    }
    maker->piece_count += count;
}

/* Even with a row for each piece, the rings on one side of the window share a row in each cell. */
static bool continues_area(const pieces *some, size_t piece) {
    size_t before = piece - 1;
    return part_is_ring(some->kinds[piece]) && part_is_ring(some->kinds[before]) &&
           some->cell[piece] == some->cell[before] &&
           !((some->flags[piece] ^ some->flags[before]) & SIMDCLIP_FLAG_OUTSIDE);
}

/* Fills in `order` and `starts` for at least one piece of one feature. Returns the number of rows,
 * or 0 after a message. */
static size_t group_pieces(row_maker *maker, const pieces *some) {
    if (some->count >= maker->order_capacity) {
        maker->order =
            reserve(maker->order, &maker->order_capacity, some->count + 1, sizeof(size_t));
        maker->starts = resize(maker->starts, maker->order_capacity, sizeof(size_t));
    }
    size_t rows = 0;
    if (maker->row_for_each_piece || some->count < 2) {
        for (size_t i = 0; i < some->count; i++) {
            maker->order[i] = maker->starts[rows] = i;
            rows += i == 0 || !continues_area(some, i);
        }
        maker->starts[rows] = some->count;
        return rows;
    }
    rows = sc_group_pieces(NULL, NULL, has_cells(maker) ? some->cell : NULL, some->count,
                           maker->order, maker->starts);
    if (rows == SIZE_MAX) {
        say("out of memory to order %zu pieces", some->count);
        return 0;
    }
    return rows;
}

/* Writes the first `rows` of those that group_pieces found. */
static bool write_rows(row_maker *maker, const pieces *some, size_t rows, bool is_uncut) {
    row *result = &maker->draft;
    result->pieces = some;
    result->zones = maker->zones;
    bool ok = true;
    for (size_t i = 0; ok && i < rows; i++) {
        result->chosen = maker->order + maker->starts[i];
        result->count = maker->starts[i + 1] - maker->starts[i];
        result->whole = is_uncut && result->count == maker->piece_count;
        size_t piece = result->chosen[0];
        result->outside = some->flags[piece] & SIMDCLIP_FLAG_OUTSIDE;
        if (maker->frame->shape.grid) {
            window_tile(maker->frame, some->cell[piece], &result->tile_column, &result->tile_row);
        } else if (maker->zones) {
            result->zone = some->cell[piece];
        }
        check_cut_faces(maker->table, result, &maker->warned_of_faces);
        ok = maker->output->write(maker->output, result);
        result->first = false;
    }
    return ok;
}

static bool write_all_rows(row_maker *maker, const pieces *some, bool is_uncut) {
    size_t rows = group_pieces(maker, some);
    return rows > 0 && write_rows(maker, some, rows, is_uncut);
}

static bool move_to_file(row_maker *maker, const pieces *some) {
    return group_pieces(maker, some) > 0 &&
           external_sort_add_run(&maker->waiting, some, maker->order,
                                 maker->draft.lines->dimensions);
}

static bool write_rows_from_file(row_maker *maker, bool is_uncut) {
    piece_list cell = {.dimensions = maker->draft.lines->dimensions};
    bool ok = true;
    do {
        ok = external_sort_read_cell(&maker->waiting, &cell) &&
             (cell.all.count == 0 || write_all_rows(maker, &cell.all, is_uncut));
    } while (ok && cell.all.count > 0);
    piece_list_free(&cell);
    external_sort_free(&maker->waiting);
    return ok;
}

/* `rest` is all that the current feature has beside its earlier pieces, and may be empty. */
static bool finish_feature(row_maker *maker, const pieces *rest) {
    count_pieces(maker, rest, rest->count);
    if (maker->piece_count == 0) {
        maker->counts->dropped++;
        maker->draft.pieces = rest;
        return maker->output->write(maker->output, &maker->draft);
    }
    bool is_uncut = maker->matches_input && maker->piece_count == maker->draft.feature->part_count;
    *(is_uncut ? &maker->counts->whole : &maker->counts->cut) += 1;
    if (!maker->waiting.file) {
        return write_all_rows(maker, rest, is_uncut);
    }
    return (rest->count == 0 || move_to_file(maker, rest)) && write_rows_from_file(maker, is_uncut);
}

/* Takes what it can of a feature whose pieces may go on, and adds their number to *taken. */
static bool continue_feature(row_maker *maker, const pieces *some, size_t *taken) {
    const batch *lines = maker->draft.lines;
    const feature *item = maker->draft.feature;
    bool is_one_area =
        maker->draft.shape == ROW_AREAS && part_is_ring(lines->kinds[item->first_part]);
    if (is_one_area || maker->row_for_each_piece || !has_cells(maker)) {
        /* The pieces come in the order of their rows, so only the last row can still grow. */
        size_t rows = group_pieces(maker, some);
        if (rows == 0) {
            return false;
        }
        count_pieces(maker, some, maker->starts[rows - 1]);
        *taken += maker->starts[rows - 1];
        return write_rows(maker, some, rows - 1, false);
    }
    const int64_t *offsets = lines->offsets + item->first_part;
    size_t own_vertices = (size_t)(offsets[item->part_count] - offsets[0]);
    if (pieces_vertex_count(some) < WAITING_VERTICES + 2 * own_vertices) {
        return true;
    }
    count_pieces(maker, some, some->count);
    *taken += some->count;
    return move_to_file(maker, some);
}

void rows_begin(row_maker *maker, const batch *lines, size_t first, size_t last) {
    maker->end = lines->features + last;
    start_feature(maker, lines, lines->features + first);
}

bool rows_write(row_maker *maker, piece_list *list, bool is_last) {
    size_t taken = 0;
    bool ok = true;
    for (const feature *item = maker->draft.feature; ok && item < maker->end; item++) {
        size_t end = taken;
        while (end < list->all.count &&
               list->all.source[end] < item->first_part + item->part_count) {
            end++;
        }
        pieces some = piece_list_slice(list, taken, end);
        if (end == list->all.count && !is_last) {
            ok = some.count == 0 || continue_feature(maker, &some, &taken);
            break;
        }
        ok = finish_feature(maker, &some);
        taken = end;
        start_feature(maker, maker->draft.lines, item + 1);
    }
    piece_list_remove_first(list, taken);
    return ok;
}

void rows_free(row_maker *maker) {
    external_sort_free(&maker->waiting);
    free(maker->order);
    free(maker->starts);
}
