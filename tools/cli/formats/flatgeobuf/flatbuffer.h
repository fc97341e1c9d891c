/* Reads and writes the part of Google's FlatBuffers encoding that FlatGeobuf uses.
 *
 * A "table" is a record whose fields are numbered "slots". It starts with the signed distance back
 * to its "vtable", which lists where in the table each slot lies, or 0 if it is absent. A slot
 * holds a number, or a "reference": the 32-bit distance forward to a table, or to a "vector", which
 * is a 32-bit count followed by the items. A string is a vector of bytes with a NUL after it. A
 * buffer starts with a reference to its root table.
 *
 * Reading checks every place against the buffer. What lies outside reads as absent and marks the
 * buffer as damaged, so that the caller need only look once, at the end. */
#ifndef CLI_FORMATS_FLATGEOBUF_FLATBUFFER_H
#define CLI_FORMATS_FLATGEOBUF_FLATBUFFER_H

#include "../../base/buffer.h"
#include "../binary/byte_order.h"

#include <stdbool.h>

enum { REFERENCE_BYTES = 4 };

typedef struct flat_buffer {
    const uint8_t *data;
    size_t size;
    bool is_damaged;
} flat_buffer;

typedef struct flat_table {
    flat_buffer *buffer;
    size_t start; /* 0 if the table is absent, and then it has no slots */
    size_t vtable, slot_count;
} flat_table;

typedef struct flat_vector {
    const uint8_t *items; /* NULL if the vector is absent */
    size_t count;
} flat_vector;

flat_table flat_root(flat_buffer *buffer);
/* The bytes of a slot, or NULL if it is absent. */
const uint8_t *flat_slot(flat_table table, size_t slot, size_t width);
uint64_t flat_number(flat_table table, size_t slot, size_t width, uint64_t if_absent);
flat_table flat_child(flat_table table, size_t slot);
flat_vector flat_items(flat_table table, size_t slot, size_t item_width);
/* One table of a vector of references. */
flat_table flat_table_in(flat_buffer *buffer, flat_vector references, size_t index);
/* A new string; NULL if the slot is absent or empty. */
char *flat_new_string(flat_table table, size_t slot);

/* Writing goes from parents to children. Each function takes the place in `out` of the reference
 * that is to lead to what it adds. Numbers are aligned from the start of `out`, which is where
 * FlatGeobuf has the size of the buffer. */

/* Empties `out`, and returns the place of the reference to the root. */
size_t flat_begin(bytes *out);
/* Adds a table of zeros. A width of 0 leaves a slot out. `places` gets the place of each slot. */
void flat_add_table(bytes *out, size_t reference, const uint8_t *widths, size_t slot_count,
                    size_t *places);
/* Returns the place of the items, which the caller fills in. */
size_t flat_add_vector(bytes *out, size_t reference, size_t count, size_t item_width);
void flat_add_string(bytes *out, size_t reference, const void *text, size_t length);
/* Pads the buffer and stores its size. False if it exceeds the encoding's limit of 2 GB. */
bool flat_end(bytes *out);

static inline uint8_t *flat_place(bytes *out, size_t place) { return (uint8_t *)out->data + place; }

#endif
