/* The public calls for one segment. Against a rectangle and with no options they go straight to a
 * small kernel; otherwise the segment is clipped as a batch of one row. */
#include "batch.h"
#include "plain_call.h"

SC_NO_INLINE simdclip_status clip_one_row(const simdclip_window *window, simdclip_type type,
                                          void *ends, bool *visible,
                                          const simdclip_options *options) {
    if (!window || !ends || !visible) {
        return SIMDCLIP_BAD_ARGUMENT;
    }
    const size_t dimensions = sc_shape_dimensions(window->shape);
    const size_t size = type == SIMDCLIP_I32 ? sizeof(int32_t) : sizeof(real);
    sc_segment_batch batch = {.input.integers = type == SIMDCLIP_I32, .count = 1};
    for (size_t axis = 0; axis < dimensions; axis++) {
        batch.input.at[sc_start_column(axis)] = (char *)ends + axis * size;
        batch.input.at[sc_end_column(axis)] = (char *)ends + (dimensions + axis) * size;
    }
    sc_output output = {.columns = batch.input, .capacity.pieces = 1};
    simdclip_result result;
    const simdclip_status status =
        SC_TYPED(sc_clip_batch)(window, options, type, &batch, &output, &result);
    *visible = output.count.pieces > 0;
    return status;
}

static inline sc_single_kernel *kernel_for(simdclip_isa isa) {
    return SC_TYPED(sc_kernels_for)(isa)->exact_single;
}

simdclip_status SC_TYPED(simdclip_clip_one)(const simdclip_window *window, real *ends,
                                            bool *visible, const simdclip_options *options) {
    const simdclip_isa isa = sc_isa_of_plain_call(window, options);
    return isa == SIMDCLIP_ISA_AUTO || !ends || !visible
               ? clip_one_row(window, SC_TYPE, ends, visible, options)
               : kernel_for(isa)(window, ends, visible);
}

#if SC_BITS == 64
/* Whether the bounds are integers, and small enough for the f64 kernel to serve i32. */
static bool is_small_and_whole(const simdclip_window *window) {
    const sc_box box = {{window->xmin, window->ymin}, {window->xmax, window->ymax}};
    bool is = sc_halves_are_true_in(&box);
    for (size_t axis = 0; is && axis < 2; axis++) {
        is = box.low[axis] == (int32_t)box.low[axis] && box.high[axis] == (int32_t)box.high[axis];
    }
    return is;
}

simdclip_status simdclip_clip_one_i32(const simdclip_window *window, int32_t *ends, bool *visible,
                                      const simdclip_options *options) {
    const simdclip_isa isa = sc_isa_of_plain_call(window, options);
    if (isa == SIMDCLIP_ISA_AUTO || !ends || !visible || !is_small_and_whole(window)) {
        return clip_one_row(window, SIMDCLIP_I32, ends, visible, options);
    }
    double wide[] = {ends[0], ends[1], ends[2], ends[3]};
    const simdclip_status status = kernel_for(isa)(window, wide, visible);
    for (size_t i = 0; *visible && i < 4; i++) {
        ends[i] = sc_nearest_integer(wide[i]);
    }
    return status;
}
#endif
