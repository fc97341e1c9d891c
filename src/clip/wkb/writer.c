#include "writer.h"

static uint8_t *write_word(uint8_t *at, const sc_wkb_form *form, uint32_t word) {
    word = sc_wkb_reorder(word, form->big_endian);
    memcpy(at, &word, sizeof word);
    return at + sizeof word;
}

static uint8_t *write_type(uint8_t *at, const sc_wkb_form *form, uint32_t type) {
    if (form->has_z) {
        type += form->extended ? SC_WKB_EXTENDED_Z : SC_WKB_ISO_Z;
    }
    if (form->has_m) {
        type += form->extended ? SC_WKB_EXTENDED_M : SC_WKB_ISO_M;
    }
    *at = form->big_endian ? 0 : 1;
    return write_word(at + 1, form, type);
}

size_t sc_wkb_size(const sc_wkb_form *form, size_t line_count, size_t vertex_count) {
    return (form->has_srid ? sizeof form->srid : 0) + (line_count + 1) * SC_WKB_HEADER_SIZE +
           vertex_count * sc_wkb_dimensions(form) * sizeof(double);
}

uint8_t *sc_wkb_begin_lines(uint8_t *at, const sc_wkb_form *form, uint32_t line_count) {
    at = write_type(at, form, SC_WKB_MULTILINESTRING | (form->has_srid ? SC_WKB_EXTENDED_SRID : 0));
    if (form->has_srid) {
        at = write_word(at, form, form->srid);
    }
    return write_word(at, form, line_count);
}

uint8_t *sc_wkb_write_line(uint8_t *at, const sc_wkb_form *form, const double *coordinates,
                           uint32_t vertex_count) {
    const size_t count = vertex_count * sc_wkb_dimensions(form);
    at = write_word(write_type(at, form, SC_WKB_LINESTRING), form, vertex_count);
    sc_wkb_copy_doubles(at, coordinates, count, form->big_endian);
    return at + count * sizeof(double);
}
