/* Works out the sizes of an output's arrays from the kind of its pieces. */
#include "format.h"

#include <string.h>

size_t sc_element_size(const sc_format *format, size_t array) {
    const size_t number = sc_number_size(format->kind), columns = 2 * format->dimensions;
    const bool segments = sc_holds_segments(format->kind), wanted = format->optional >> array & 1;
    switch (array) {
    case SC_OFFSETS:
        return segments ? 0 : sizeof(int64_t);
    case SC_PART_OFFSETS:
    case SC_RING_OFFSETS:
        return sc_holds_areas(format->kind) ? sizeof(int64_t) : 0;
    case SC_COORDINATES:
        return segments ? 0 : format->dimensions * number;
    case SC_SOURCE:
        return wanted ? sizeof(size_t) : 0;
    case SC_FLAG_BITS:
        return wanted ? sizeof(uint8_t) : 0;
    case SC_CELL:
        return wanted ? sizeof(uint64_t) : 0;
    case SC_START_T:
    case SC_END_T:
        return !wanted || !segments                    ? 0
               : format->kind == SIMDCLIP_SEGMENTS_F32 ? sizeof(float)
                                                       : sizeof(double);
    default:
        if (!segments || array - SC_FIRST_COLUMN >= (format->packed ? 1 : columns)) {
            return 0;
        }
        return format->packed ? columns * number : number;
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
