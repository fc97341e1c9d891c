#include "flatbuffer.h"

/* A vtable starts with its own size and that of its table. */
enum { VTABLE_HEAD_BYTES = 4, VTABLE_ENTRY_BYTES = 2, COUNT_BYTES = 4 };

static bool holds(flat_buffer *buffer, uint64_t place, uint64_t count) {
    bool is_inside = place <= buffer->size && count <= buffer->size - place;
    buffer->is_damaged |= !is_inside;
    return is_inside;
}

/* Where a reference within the buffer leads, which may be outside it. */
static uint64_t follow(const flat_buffer *buffer, const uint8_t *reference) {
    return (uint64_t)(reference - buffer->data) + load_u32(reference);
}

static flat_table table_at(flat_buffer *buffer, const uint8_t *reference) {
    flat_table absent = {.buffer = buffer};
    uint64_t start = reference ? follow(buffer, reference) : 0;
    if (!reference || !holds(buffer, start, COUNT_BYTES)) {
        return absent;
    }
    uint64_t vtable = start - (uint64_t)(int64_t)(int32_t)load_u32(buffer->data + start);
    size_t size = holds(buffer, vtable, VTABLE_HEAD_BYTES) ? load_u16(buffer->data + vtable) : 0;
    if (load_u32(reference) == 0 || size < VTABLE_HEAD_BYTES || !holds(buffer, vtable, size)) {
        buffer->is_damaged = true;
        return absent;
    }
    return (flat_table){buffer, (size_t)start, (size_t)vtable,
                        (size - VTABLE_HEAD_BYTES) / VTABLE_ENTRY_BYTES};
}

flat_table flat_root(flat_buffer *buffer) {
    return table_at(buffer, holds(buffer, 0, REFERENCE_BYTES) ? buffer->data : NULL);
}

const uint8_t *flat_slot(flat_table table, size_t slot, size_t width) {
    const uint8_t *data = table.buffer->data;
    size_t entry = table.vtable + VTABLE_HEAD_BYTES + VTABLE_ENTRY_BYTES * slot;
    size_t offset = slot < table.slot_count ? load_u16(data + entry) : 0;
    return offset && holds(table.buffer, table.start + offset, width) ? data + table.start + offset
                                                                      : NULL;
}

uint64_t flat_number(flat_table table, size_t slot, size_t width, uint64_t if_absent) {
    const uint8_t *stored = flat_slot(table, slot, width);
    return stored ? load_unsigned(stored, width) : if_absent;
}

flat_table flat_child(flat_table table, size_t slot) {
    return table_at(table.buffer, flat_slot(table, slot, REFERENCE_BYTES));
}

flat_vector flat_items(flat_table table, size_t slot, size_t item_width) {
    flat_buffer *buffer = table.buffer;
    const uint8_t *reference = flat_slot(table, slot, REFERENCE_BYTES);
    uint64_t start = reference ? follow(buffer, reference) : 0;
    if (!reference || !holds(buffer, start, COUNT_BYTES)) {
        return (flat_vector){0};
    }
    uint32_t count = load_u32(buffer->data + start);
    return holds(buffer, start + COUNT_BYTES, (uint64_t)count * item_width)
               ? (flat_vector){buffer->data + start + COUNT_BYTES, count}
               : (flat_vector){0};
}

flat_table flat_table_in(flat_buffer *buffer, flat_vector references, size_t index) {
    return table_at(buffer, references.items + REFERENCE_BYTES * index);
}

char *flat_new_string(flat_table table, size_t slot) {
    flat_vector stored = flat_items(table, slot, 1);
    if (stored.count == 0) {
        return NULL;
    }
    char *text = allocate_zeroed(stored.count + 1);
    return memcpy(text, stored.items, stored.count);
}

/* The alignment is a power of two. */
static size_t round_up(size_t place, size_t alignment) {
    return (place + alignment - 1) & ~(alignment - 1);
}

static void add_zeros_up_to(bytes *out, size_t end) {
    memset(bytes_room(out, end - out->size), 0, end - out->size);
    out->size = end;
}

static void set_reference(bytes *out, size_t reference, size_t target) {
    store_unsigned(flat_place(out, reference), target - reference, REFERENCE_BYTES);
}

size_t flat_begin(bytes *out) {
    out->size = 0;
    add_zeros_up_to(out, COUNT_BYTES + REFERENCE_BYTES);
    return COUNT_BYTES;
}

void flat_add_table(bytes *out, size_t reference, const uint8_t *widths, size_t slot_count,
                    size_t *places) {
    size_t listed = slot_count;
    while (listed > 0 && !widths[listed - 1]) {
        listed--;
    }
    size_t vtable = round_up(out->size, VTABLE_ENTRY_BYTES);
    size_t vtable_size = VTABLE_HEAD_BYTES + VTABLE_ENTRY_BYTES * listed;
    size_t start = round_up(vtable + vtable_size, COUNT_BYTES);
    size_t end = start + COUNT_BYTES;
    for (size_t i = 0; i < slot_count; i++) {
        places[i] = widths[i] ? round_up(end, widths[i]) : start;
        end = widths[i] ? places[i] + widths[i] : end;
    }
    add_zeros_up_to(out, end);
    uint8_t *entry = store_unsigned(flat_place(out, vtable), vtable_size, VTABLE_ENTRY_BYTES);
    entry = store_unsigned(entry, end - start, VTABLE_ENTRY_BYTES);
    for (size_t i = 0; i < listed; i++) {
        entry = store_unsigned(entry, places[i] - start, VTABLE_ENTRY_BYTES);
    }
    store_unsigned(flat_place(out, start), start - vtable, COUNT_BYTES);
    set_reference(out, reference, start);
}

size_t flat_add_vector(bytes *out, size_t reference, size_t count, size_t item_width) {
    size_t alignment = item_width > COUNT_BYTES ? item_width : COUNT_BYTES;
    size_t items = round_up(out->size + COUNT_BYTES, alignment);
    add_zeros_up_to(out, items);
    store_unsigned(flat_place(out, items - COUNT_BYTES), count, COUNT_BYTES);
    set_reference(out, reference, items - COUNT_BYTES);
    bytes_room(out, count * item_width);
    out->size += count * item_width;
    return items;
}

void flat_add_string(bytes *out, size_t reference, const void *text, size_t length) {
    size_t place = flat_add_vector(out, reference, length, 1);
    memcpy(flat_place(out, place), text, length);
    bytes_add_char(out, '\0');
}

bool flat_end(bytes *out) {
    add_zeros_up_to(out, round_up(out->size, sizeof(double)));
    store_unsigned(flat_place(out, 0), out->size - COUNT_BYTES, COUNT_BYTES);
    return out->size <= INT32_MAX;
}
