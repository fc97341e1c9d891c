/* The public calls for one segment. */
#include "batch.h"
#include "float_mode.h"
#include "isa.h"
#include "line_misses.h"

/* The single segment as a batch of one row, for all but the plainest case. */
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
    sc_segment_sink sink = {.columns = batch.input, .capacity = 1};
    simdclip_result result;
    const simdclip_status status =
        SC_TYPED(sc_clip_batch)(window, options, type, &batch, &sink, &result);
    *visible = sink.count > 0;
    return status;
}

SC_NO_INLINE bool cut_to_rect(const simdclip_window *window, simdclip_isa isa, real *ends) {
    sc_box box;
    sc_round_rect(window, SC_TYPE, &box);
    /* Two lanes do not pay for waking the 512-bit units. */
    if (isa == SIMDCLIP_ISA_AVX512 && sc_isa_if_known(SIMDCLIP_ISA_AVX2)) {
        isa = SIMDCLIP_ISA_AVX2;
    }
    return SC_TYPED(sc_kernels_for)(isa)->exact_single(&box, ends);
}

/* Sure misses cost one branch. A finite segment that is not one has passed the test of its box. */
static inline bool surely_misses(const simdclip_window *window, const real *ends) {
    const real low[] = {(real)window->xmin, (real)window->ymin},
               high[] = {(real)window->xmax, (real)window->ymax};
    const real step[] = {ends[2] - ends[0], ends[3] - ends[1]};
    real gap[2];
    for (size_t axis = 0; axis < 2; axis++) {
        gap[axis] = real_max(real_min(ends[axis], ends[axis + 2]) - high[axis],
                             low[axis] - real_max(ends[axis], ends[axis + 2]));
    }
    return (real_max(gap[0], gap[1]) > 0) | (int)sc_line_misses(ends, step, low, high);
}

simdclip_status SC_TYPED(simdclip_clip_one)(const simdclip_window *window, real *ends,
                                            bool *visible, const simdclip_options *options) {
    const simdclip_isa isa = sc_isa_if_known(options ? options->isa : SIMDCLIP_ISA_AUTO);
    if (!window || !ends || !visible || window->shape != SIMDCLIP_RECT ||
        isa == SIMDCLIP_ISA_AUTO || !sc_options_are_plain(options) ||
        !sc_float_mode_is_default_now() ||
        !(window->xmin <= window->xmax && window->ymin <= window->ymax) ||
        !(window->xmin <= REAL_MAX && window->ymin <= REAL_MAX && window->xmax >= -REAL_MAX &&
          window->ymax >= -REAL_MAX)) {
        return clip_one_row(window, SC_TYPE, ends, visible, options);
    }
    *visible = !surely_misses(window, ends) && cut_to_rect(window, isa, ends);
    return SIMDCLIP_OK;
}

#if SC_BITS == 64
simdclip_status simdclip_clip_one_i32(const simdclip_window *window, int32_t *ends, bool *visible,
                                      const simdclip_options *options) {
    return clip_one_row(window, SIMDCLIP_I32, ends, visible, options);
}
#endif
