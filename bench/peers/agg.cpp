// Anti-Grain Geometry's clip_line_segment, a header template that inlines into the loop.
#include "peers.h"

#include "harness/segment_loop.h"

#include <agg_clip_liang_barsky.h>

namespace {

template <class Number> bool clip_segment(void *box, segment_ends *segment) {
    constexpr unsigned fully_clipped = 4;
    auto *ends = reinterpret_cast<Number *>(segment);
    return agg::clip_line_segment(&ends[X0], &ends[Y0], &ends[X1], &ends[Y1],
                                  *static_cast<agg::rect_base<Number> *>(box)) < fully_clipped;
}

template <class Number>
__attribute__((flatten)) size_t clip_all(const batch *data, size_t first, size_t count) {
    const simdclip_window &window = data->window;
    agg::rect_base<Number> box(Number(window.xmin), Number(window.ymin), Number(window.xmax),
                               Number(window.ymax));
    return clip_each(data, first, count, sizeof(Number), clip_segment<Number>, &box);
}

} // namespace

size_t clip_with_agg(batch_call *call, size_t first, size_t count) {
    switch (call->data->type) {
    case SIMDCLIP_F32:
        return clip_all<float>(call->data, first, count);
    case SIMDCLIP_I32:
        return clip_all<int32_t>(call->data, first, count);
    default:
        return clip_all<double>(call->data, first, count);
    }
}
