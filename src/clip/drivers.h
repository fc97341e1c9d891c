/* The entry of each driver. It checks its arguments, clips into an output of any kind, and fills in
 * the result. No pointer may be NULL but the window, the options and a layer.
 *
 * The public calls of fixed capacity wrap the caller's arrays as an output, and come here too. */
#ifndef SC_CLIP_DRIVERS_H
#define SC_CLIP_DRIVERS_H

#include "output/output.h"

#define SC_DECLARE_DRIVER(name, input_type, ...)                                                   \
    simdclip_status name(const simdclip_window *window, const input_type *input, __VA_ARGS__,      \
                         const simdclip_options *options, simdclip_result *result)

SC_DECLARE_DRIVER(sc_clip_segments_f32, simdclip_segments_f32, sc_output *output);
SC_DECLARE_DRIVER(sc_clip_segments_f64, simdclip_segments_f64, sc_output *output);
SC_DECLARE_DRIVER(sc_clip_segments_i32, simdclip_segments_i32, sc_output *output);
SC_DECLARE_DRIVER(sc_clip_indexed_f32, simdclip_indexed_f32, sc_output *output);
SC_DECLARE_DRIVER(sc_clip_indexed_f64, simdclip_indexed_f64, sc_output *output);

/* If these get a prepared layer, the input must be that layer's own. */
SC_DECLARE_DRIVER(sc_clip_polylines_f32, simdclip_polylines_f32, const simdclip_layer *layer,
                  sc_output *output);
SC_DECLARE_DRIVER(sc_clip_polylines_f64, simdclip_polylines_f64, const simdclip_layer *layer,
                  sc_output *output);
SC_DECLARE_DRIVER(sc_clip_areas_f32, simdclip_areas_f32, const simdclip_layer *layer,
                  sc_output *output);
SC_DECLARE_DRIVER(sc_clip_areas_f64, simdclip_areas_f64, const simdclip_layer *layer,
                  sc_output *output);

/* Chooses among those four by what the layer holds. */
SC_DECLARE_DRIVER(sc_clip_layer, simdclip_layer, sc_output *output);

#endif
