/* Writes the headers, counts and vertices of WKB, in the byte order and dialect (the "form") given.
 */
#include "writer.h"

uint8_t *sc_wkb_write_word(uint8_t *at, const sc_wkb_form *form, uint32_t word) {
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
    return sc_wkb_write_word(at + 1, form, type);
}

uint8_t *sc_wkb_write_header(uint8_t *at, const sc_wkb_form *form, uint32_t type, bool outermost) {
    const bool with_srid = outermost && form->has_srid;
    at = write_type(at, form, type | (with_srid ? SC_WKB_EXTENDED_SRID : 0));
    return with_srid ? sc_wkb_write_word(at, form, form->srid) : at;
}

uint8_t *sc_wkb_write_vertices(uint8_t *at, const sc_wkb_form *form, const double *coordinates,
                               size_t vertex_count) {
    const size_t count = vertex_count * sc_wkb_dimensions(form);
    sc_wkb_copy_doubles(at, coordinates, count, form->big_endian);
    return at + count * sizeof(double);
}
