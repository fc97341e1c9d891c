/* The driver for WKB, which is as those of clip/drivers.h. */
#ifndef SC_FEATURES_WKB_H
#define SC_FEATURES_WKB_H

#include "clip/drivers.h"

SC_DECLARE_DRIVER(sc_clip_wkb, simdclip_wkb, sc_output *output);

#endif
