/* Appends the pieces in one thread's buffer to the output of the whole call. */
#include "buffer.h"
#include "core/compiler.h"

#include <string.h>

SC_INLINE void copy_numbers(const char *from, size_t from_stride, char *to, size_t to_stride,
                            size_t count, size_t size) {
    for (size_t row = 0; row < count; row++) {
        memcpy(to + row * to_stride * size, from + row * from_stride * size, size);
    }
}

/* A buffer has the order of columns that its destination has, so packed rows copy as they are. */
static void copy_columns(const sc_columns *from, size_t count, const sc_columns *to, size_t at,
                         size_t size) {
    const size_t skipped = at * to->stride * size;
    if (from->rows) {
        memcpy((char *)to->rows + skipped, from->rows, count * from->stride * size);
        return;
    }
    for (size_t i = 0; i < from->count; i++) {
        char *column = (char *)to->at[i] + skipped;
        if (from->stride == 1 && to->stride == 1) {
            memcpy(column, from->at[i], count * size);
        } else if (size == 4) {
            copy_numbers(from->at[i], from->stride, column, to->stride, count, 4);
        } else {
            copy_numbers(from->at[i], from->stride, column, to->stride, count, 8);
        }
    }
}

static void copy_offsets(const int64_t *from, size_t count, int64_t *to, size_t shift) {
    for (size_t i = 1; i <= count; i++) {
        to[i] = from[i] + (int64_t)shift;
    }
}

void sc_output_copy(const sc_output *from, const sc_output *to) {
    for (size_t array = 0; array < SC_FIRST_COLUMN; array++) {
        const size_t size = from->buffer->element_size[array];
        const size_t level = sc_level_of_array(array), count = from->count.of[level];
        if (size == 0 || count == 0) {
            continue;
        }
        void *end = (char *)to->array[array] + to->count.of[level] * size;
        if (sc_is_offsets(array)) {
            const size_t below = sc_holds_areas(to->kind) ? level + 1 : SC_VERTICES;
            copy_offsets(from->array[array], count, end, to->count.of[below]);
        } else {
            memcpy(end, from->array[array], count * size);
        }
    }
    if (sc_holds_segments(to->kind) && from->count.pieces > 0) {
        copy_columns(&from->columns, from->count.pieces, &to->columns, to->count.pieces,
                     sc_number_size(to->kind));
    }
}
