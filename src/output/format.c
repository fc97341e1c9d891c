/* Works out the sizes of an output's arrays from the kind of its pieces. */
#include "format.h"

#include <string.h>

void sc_find_element_sizes(const sc_format *format, size_t size[SC_ARRAYS]) {
    const size_t number = sc_number_size(format->kind), columns = 2 * format->dimensions;
    memset(size, 0, SC_ARRAYS * sizeof *size);
    if (sc_holds_segments(format->kind)) {
        size[SC_START_T] = size[SC_END_T] =
            format->kind == SIMDCLIP_SEGMENTS_F32 ? sizeof(float) : sizeof(double);
        for (size_t column = 0; column < (format->packed ? 1 : columns); column++) {
            size[SC_FIRST_COLUMN + column] = format->packed ? columns * number : number;
        }
    } else {
        size[SC_OFFSETS] = sizeof(int64_t);
        size[SC_PART_OFFSETS] = size[SC_RING_OFFSETS] =
            sc_holds_areas(format->kind) ? sizeof(int64_t) : 0;
        size[SC_COORDINATES] = format->dimensions * number;
    }
    size[SC_SOURCE] = sizeof(size_t);
    size[SC_FLAG_BITS] = sizeof(uint8_t);
    size[SC_CELL] = sizeof(uint64_t);
    for (size_t array = SC_SOURCE; array <= SC_END_T; array++) {
        size[array] *= format->optional >> array & 1;
    }
}

sc_format sc_format_of(const sc_output *output) {
    sc_format format = {output->kind, output->dimensions, .packed = output->columns.rows != NULL};
    for (size_t array = SC_SOURCE; array <= SC_END_T; array++) {
        format.optional |= (unsigned)(output->array[array] != NULL) << array;
    }
    memcpy(format.column_at, output->columns.column_at, sizeof format.column_at);
    return format;
}
