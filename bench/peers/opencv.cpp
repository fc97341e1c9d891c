// OpenCV's clipLine. Its other overloads only convert their arguments and call this one.
#include "peers.h"

#include "harness/segment_loop.h"

#include <opencv2/imgproc.hpp>

namespace {

bool clip_segment(void *context, segment_ends *segment) {
    const auto &image = *static_cast<cv::Rect_<int64> *>(context);
    int32_t *ends = segment->i32;
    cv::Point2l start(ends[X0] - image.x, ends[Y0] - image.y);
    cv::Point2l end(ends[X1] - image.x, ends[Y1] - image.y);
    if (!cv::clipLine(image.size(), start, end)) {
        return false;
    }
    ends[X0] = int32_t(start.x + image.x);
    ends[Y0] = int32_t(start.y + image.y);
    ends[X1] = int32_t(end.x + image.x);
    ends[Y1] = int32_t(end.y + image.y);
    return true;
}

} // namespace

size_t clip_with_opencv(batch_call *call, size_t first, size_t count) {
    const simdclip_window &window = call->data->window;
    cv::Rect_<int64> image(int64(window.xmin), int64(window.ymin),
                           int64(window.xmax - window.xmin) + 1,
                           int64(window.ymax - window.ymin) + 1);
    return clip_each(call->data, first, count, sizeof(int32_t), clip_segment, &image);
}
