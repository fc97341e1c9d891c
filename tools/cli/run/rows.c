#include "rows.h"

#include "base/message.h"

static bool is_uncut(const row *result, size_t begin, size_t count) {
    const pieces *answer = result->pieces;
    bool uncut = count == result->feature->part_count;
    for (size_t i = 0; uncut && i < count; i++) {
        uncut = answer->source[begin + i] == result->feature->first_part + i &&
                !(answer->flags[begin + i] & (SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END));
    }
    return uncut;
}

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

static bool order_pieces(row_maker *maker, const pieces *answer, size_t begin, size_t count) {
    maker->order = reserve(maker->order, &maker->order_capacity, count, sizeof(size_t));
    bool by_cell = has_cells(maker) && !maker->row_for_each_piece && count > 1;
    simdclip_result result;
    if (by_cell &&
        simdclip_order_by_cell(answer->cell + begin, count, maker->order, &result) != SIMDCLIP_OK) {
        return FAIL("%s", result.message);
    }
    for (size_t i = 0; i < count; i++) {
        maker->order[i] = begin + (by_cell ? maker->order[i] : i);
    }
    return true;
}

/* Whether the piece `next` belongs in the row of `piece`. */
static bool shares_row(const row_maker *maker, const pieces *answer, size_t piece, size_t next) {
    if (has_cells(maker) && answer->cell[next] != answer->cell[piece]) {
        return false;
    }
    /* All the ground on one side is one piece. */
    return !maker->row_for_each_piece ||
           (part_is_ring(answer->kinds[piece]) && part_is_ring(answer->kinds[next]) &&
            !((answer->flags[piece] ^ answer->flags[next]) & SIMDCLIP_FLAG_OUTSIDE));
}

/* Takes as many of the `left` pieces as belong in one row. */
static void fill_row(const row_maker *maker, row *result, size_t left) {
    const window *frame = maker->frame;
    const pieces *answer = result->pieces;
    size_t piece = result->chosen[0];
    result->outside = answer->flags[piece] & SIMDCLIP_FLAG_OUTSIDE;
    result->count = 1;
    while (result->count < left &&
           shares_row(maker, answer, piece, result->chosen[result->count])) {
        result->count++;
    }
    if (frame->shape.grid) {
        window_tile(frame, answer->cell[piece], &result->tile_column, &result->tile_row);
    } else if (maker->zones) {
        result->zones = maker->zones;
        result->zone = answer->cell[piece];
    }
}

static bool write_feature(row_maker *maker, row *result, size_t begin, size_t count) {
    writer *output = maker->output;
    if (count == 0) {
        maker->counts->dropped++;
        return output->write(output, result);
    }
    bool uncut = is_uncut(result, begin, count);
    *(uncut ? &maker->counts->whole : &maker->counts->cut) += 1;
    for (size_t i = begin; i < begin + count; i++) {
        maker->counts->pieces += result->pieces->kinds[i] != PART_HOLE;
    }
    bool ok = order_pieces(maker, result->pieces, begin, count);
    for (size_t done = 0; ok && done < count; done += result->count) {
        result->chosen = maker->order + done;
        fill_row(maker, result, count - done);
        result->first = done == 0;
        result->whole = uncut && result->count == count;
        ok = output->write(output, result);
    }
    return ok;
}

bool rows_write(row_maker *maker, const batch *lines, size_t first, size_t last,
                const pieces *answer) {
    size_t end = 0;
    for (const feature *item = lines->features + first; item < lines->features + last; item++) {
        size_t begin = end;
        while (end < answer->count && answer->source[end] < item->first_part + item->part_count) {
            end++;
        }
        row result = {.lines = lines,
                      .feature = item,
                      .shape = shape_of(lines, item),
                      .number = maker->next_number++,
                      .pieces = answer,
                      .first = true};
        if (!write_feature(maker, &result, begin, end - begin)) {
            return false;
        }
    }
    return true;
}
