#include "library_calls.h"

#include "segment_loop.h"

#include <stdio.h>

size_t clip_as_batch(batch_call *call, size_t first, size_t count) {
    const batch *data = call->data;
    const size_t stride = data->stride, offset = first * stride * type_size(data->type);
    const void *i[MAX_COLUMNS] = {0};
    void *const *o = data->out;
    for (size_t column = 0; column < data->columns; column++) {
        i[column] = (const char *)data->in[column] + offset;
    }
    simdclip_status status;
    if (data->type == SIMDCLIP_F32) {
        status = simdclip_clip_segments_f32(
            &data->window,
            &(simdclip_segments_f32){i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], stride, count},
            &(simdclip_segment_output_f32){o[0], o[1], o[2], o[3], o[4], o[5], o[6], o[7], stride,
                                           .capacity = count},
            &call->options, &call->result);
    } else if (data->type == SIMDCLIP_I32) {
        const simdclip_segments_i32 input = {i[0], i[1], i[2], i[3], stride, count};
        const simdclip_segment_output_i32 output = {o[0], o[1],   o[2],
                                                    o[3], stride, .capacity = count};
        status = simdclip_clip_segments_i32(&data->window, &input, &output, &call->options,
                                            &call->result);
    } else {
        status = simdclip_clip_segments_f64(
            &data->window,
            &(simdclip_segments_f64){i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], stride, count},
            &(simdclip_segment_output_f64){o[0], o[1], o[2], o[3], o[4], o[5], o[6], o[7], stride,
                                           .capacity = count},
            &call->options, &call->result);
    }
    return status == SIMDCLIP_OK ? call->result.count : CLIP_FAILED;
}

typedef struct single_call {
    const simdclip_window *window;
    const simdclip_options *options;
    simdclip_status status;
} single_call;

static bool clip_one_f32(void *context, segment_ends *ends) {
    single_call *call = context;
    bool visible = false;
    call->status = simdclip_clip_one_f32(call->window, ends->f32, &visible, call->options);
    return visible;
}

static bool clip_one_f64(void *context, segment_ends *ends) {
    single_call *call = context;
    bool visible = false;
    call->status = simdclip_clip_one_f64(call->window, ends->f64, &visible, call->options);
    return visible;
}

static bool clip_one_i32(void *context, segment_ends *ends) {
    single_call *call = context;
    bool visible = false;
    call->status = simdclip_clip_one_i32(call->window, ends->i32, &visible, call->options);
    return visible;
}

size_t clip_one_by_one(batch_call *call, size_t first, size_t count) {
    const batch *data = call->data;
    single_call single = {&data->window, &call->options, SIMDCLIP_OK};
    size_t kept;
    if (data->type == SIMDCLIP_F32) {
        kept = clip_each(data, first, count, sizeof(float), clip_one_f32, &single);
    } else if (data->type == SIMDCLIP_I32) {
        kept = clip_each(data, first, count, sizeof(int32_t), clip_one_i32, &single);
    } else {
        kept = clip_each(data, first, count, sizeof(double), clip_one_f64, &single);
    }
    if (single.status != SIMDCLIP_OK) {
        snprintf(call->result.message, sizeof call->result.message, "%s",
                 simdclip_status_message(single.status));
        return CLIP_FAILED;
    }
    return kept;
}
