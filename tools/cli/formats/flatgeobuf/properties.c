#include "properties.h"

#include "../../base/number.h"

#include <inttypes.h>

enum { LENGTH_BYTES = 4 };

static const struct {
    uint8_t width; /* 0 if the value has its length in front */
    bool is_signed;
    value_type read_as;
} TYPES[FGB_COLUMN_TYPES] = {[FGB_BYTE] = {1, true, VALUE_INTEGER},
                             [FGB_UNSIGNED_BYTE] = {1, false, VALUE_INTEGER},
                             [FGB_BOOL] = {1, false, VALUE_BOOLEAN},
                             [FGB_SHORT] = {2, true, VALUE_INTEGER},
                             [FGB_UNSIGNED_SHORT] = {2, false, VALUE_INTEGER},
                             [FGB_INT] = {4, true, VALUE_INTEGER},
                             [FGB_UNSIGNED_INT] = {4, false, VALUE_INTEGER64},
                             [FGB_LONG] = {8, true, VALUE_INTEGER64},
                             [FGB_UNSIGNED_LONG] = {8, false, VALUE_REAL},
                             [FGB_FLOAT] = {4, true, VALUE_REAL},
                             [FGB_DOUBLE] = {8, true, VALUE_REAL},
                             [FGB_DATE_TIME] = {0, false, VALUE_DATE_TIME}};

value_type fgb_value_type(fgb_column_type type) { return TYPES[type].read_as; }

fgb_column_type fgb_type_for(value_type type) {
    static const fgb_column_type types[VALUE_TYPE_COUNT] = {
        [VALUE_TEXT] = FGB_STRING,  [VALUE_INTEGER] = FGB_INT,        [VALUE_INTEGER64] = FGB_LONG,
        [VALUE_BOOLEAN] = FGB_BOOL, [VALUE_REAL] = FGB_DOUBLE,        [VALUE_DATE] = FGB_DATE_TIME,
        [VALUE_TIME] = FGB_STRING,  [VALUE_DATE_TIME] = FGB_DATE_TIME};
    return types[type];
}

bool fgb_next_property(fgb_property *at, const fgb_header *header) {
    size_t left = (size_t)(at->end - at->next);
    /* Some writers leave one byte of padding. */
    if (left < FGB_COLUMN_NUMBER_BYTES) {
        return false;
    }
    at->start = at->next;
    at->next = NULL;
    at->column = load_u16(at->start);
    if (at->column >= header->column_count) {
        return false;
    }
    at->type = header->column_types[at->column];
    size_t size = TYPES[at->type].width;
    size_t head = FGB_COLUMN_NUMBER_BYTES + (size ? 0 : LENGTH_BYTES);
    if (left < head) {
        return false;
    }
    size = size ? size : load_u32(at->start + FGB_COLUMN_NUMBER_BYTES);
    at->value = at->start + head;
    at->next = size <= left - head ? at->value + size : NULL;
    return at->next != NULL;
}

static size_t print_number(char *text, const fgb_property *at, size_t width) {
    uint64_t bits = load_unsigned(at->value, width);
    if (at->type == FGB_FLOAT) {
        float value;
        memcpy(&value, &(uint32_t){(uint32_t)bits}, sizeof value);
        return number_print(text, value, SIMDCLIP_F32);
    }
    if (at->type == FGB_DOUBLE) {
        return number_print(text, load_double(at->value), SIMDCLIP_F64);
    }
    if (at->type == FGB_UNSIGNED_LONG) {
        return (size_t)snprintf(text, NUMBER_MAX_LENGTH, "%" PRIu64, bits);
    }
    uint64_t sign = TYPES[at->type].is_signed ? (uint64_t)1 << (8 * width - 1) : 0;
    return number_print_whole(text,
                              at->type == FGB_BOOL ? bits != 0 : (int64_t)((bits ^ sign) - sign));
}

void fgb_add_property_text(bytes *text, const fgb_header *header, flat_vector properties,
                           size_t column_index, const char *empty) {
    if (properties.count == 0) {
        return;
    }
    fgb_property at = {.next = properties.items, .end = properties.items + properties.count};
    do {
        if (!fgb_next_property(&at, header)) {
            return;
        }
    } while (at.column != column_index);
    size_t width = TYPES[at.type].width;
    size_t size = (size_t)(at.next - at.value);
    if (width) {
        text->size += print_number(bytes_room(text, NUMBER_MAX_LENGTH), &at, width);
    } else if (at.type == FGB_BINARY) {
        for (size_t i = 0; i < size; i++) {
            text->size += (size_t)snprintf(bytes_room(text, 3), 3, "%02X", at.value[i]);
        }
    } else if ((size = strnlen((const char *)at.value, size))) {
        bytes_add(text, at.value, size);
    } else if (at.type != FGB_DATE_TIME) {
        bytes_add_string(text, empty);
    }
}

void fgb_add_property(bytes *properties, size_t column_index, value_type type,
                      const added_value *value) {
    size_t width = TYPES[fgb_type_for(type)].width;
    size_t length = width ? 0 : strlen(value->text);
    uint8_t head[FGB_COLUMN_NUMBER_BYTES + sizeof(double)];
    uint8_t *end = store_unsigned(head, column_index, FGB_COLUMN_NUMBER_BYTES);
    end = !width               ? store_unsigned(end, length, LENGTH_BYTES)
          : type == VALUE_REAL ? store_double(end, value->real)
                               : store_unsigned(end, (uint64_t)value->whole, width);
    bytes_add(properties, head, (size_t)(end - head));
    bytes_add(properties, value->text, length);
}
