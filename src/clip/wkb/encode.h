/* Gathers the pieces of each geometry into one for each side or cell, and writes those. */
#ifndef SIMDCLIP_WKB_ENCODE_H
#define SIMDCLIP_WKB_ENCODE_H

#include "batch.h"

/* Appends to the batch's answer. Fails as sc_wkb_batch_clip does. */
simdclip_status sc_wkb_encode(sc_wkb_batch *batch, bool has_cells);

#endif
