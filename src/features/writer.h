/* Writes the elements of a geometry. Each call returns the byte after what it wrote. */
#ifndef SIMDCLIP_FEATURES_WRITER_H
#define SIMDCLIP_FEATURES_WRITER_H

#include "format.h"

uint8_t *sc_wkb_write_word(uint8_t *at, const sc_wkb_form *form, uint32_t word);

/* The byte order and the type, and for the outermost geometry any SRID. */
uint8_t *sc_wkb_write_header(uint8_t *at, const sc_wkb_form *form, uint32_t type, bool outermost);

uint8_t *sc_wkb_write_vertices(uint8_t *at, const sc_wkb_form *form, const double *coordinates,
                               size_t vertex_count);

#endif
