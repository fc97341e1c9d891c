/* Writes a MultiLineString. Each call returns the byte after what it wrote. */
#ifndef SIMDCLIP_WKB_WRITER_H
#define SIMDCLIP_WKB_WRITER_H

#include "format.h"

/* The size of a MultiLineString that has these totals. */
size_t sc_wkb_size(const sc_wkb_form *form, size_t line_count, size_t vertex_count);

uint8_t *sc_wkb_begin_lines(uint8_t *at, const sc_wkb_form *form, uint32_t line_count);

uint8_t *sc_wkb_write_line(uint8_t *at, const sc_wkb_form *form, const double *coordinates,
                           uint32_t vertex_count);

#endif
