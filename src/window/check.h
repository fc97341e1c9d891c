/* Validates the clipping window that a caller gives, and converts it to the internal sc_window. */
#ifndef SC_WINDOW_CHECK_H
#define SC_WINDOW_CHECK_H

#include "geometry/window.h"

const char *sc_type_name(simdclip_type type);

/* Fails unless the type is f32 or f64, the only ones that polygons, grids and zones are made
 * for. */
simdclip_status sc_check_prepared_type(simdclip_type type, simdclip_result *result);

simdclip_status sc_window_prepare(const simdclip_window *given, simdclip_type type,
                                  const simdclip_options *options, sc_window *window,
                                  simdclip_result *result);

#endif
