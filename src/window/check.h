/* Checks the window that a caller gives. */
#ifndef SC_WINDOW_CHECK_H
#define SC_WINDOW_CHECK_H

#include "geometry/window.h"

const char *sc_type_name(simdclip_type type);

/* Polygons and grids are prepared for f32 or f64. */
simdclip_status sc_check_prepared_type(simdclip_type type, simdclip_result *result);

simdclip_status sc_window_prepare(const simdclip_window *given, simdclip_type type,
                                  const simdclip_options *options, sc_window *window,
                                  simdclip_result *result);

#endif
