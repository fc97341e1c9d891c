/* Checks that no point, line or area in some WKB would give too many pieces on a grid. The limit is
 * described in clip/limit.h. */
#ifndef SC_FEATURES_LIMIT_H
#define SC_FEATURES_LIMIT_H

#include "dispatch/dispatch.h"

/* The geometries must have been found well formed. `kinds` is the option of that name. */
simdclip_status sc_check_wkb_limit(const simdclip_wkb *input, unsigned kinds, const sc_call *call,
                                   simdclip_result *result);

#endif
