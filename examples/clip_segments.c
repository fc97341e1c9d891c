/* Clips rows of x0, y0, x1, y1 to a screen, and shades each piece from its input's colours.
 *
 * It prints:
 *   segment 0: 0 300 to 800 300, grey 51 to 153
 *   segment 2: 100 100 to 200 500, grey 10 to 20
 */
#include <simdclip/simdclip.h>
#include <stdio.h>

enum { COUNT = 3 };

int main(void) {
    const simdclip_window screen = {.xmin = 0, .ymin = 0, .xmax = 800, .ymax = 600};
    const float rows[COUNT][4] = {{-400, 300, 1600, 300}, {900, 0, 900, 600}, {100, 100, 200, 500}};
    const float greys[COUNT][2] = {{0, 255}, {0, 255}, {10, 20}};

    /* Each coordinate has its own pointer, and the stride leads from one row to the next. */
    const float *in = rows[0];
    const simdclip_segments_f32 input = {
        .x0 = in, .y0 = in + 1, .x1 = in + 2, .y1 = in + 3, .stride = 4, .count = COUNT};

    /* A rectangle leaves at most one piece of each segment, so COUNT is room enough. */
    float x0[COUNT], y0[COUNT], x1[COUNT], y1[COUNT], t0[COUNT], t1[COUNT];
    size_t source[COUNT];
    const simdclip_segment_output_f32 output = {.x0 = x0,
                                                .y0 = y0,
                                                .x1 = x1,
                                                .y1 = y1,
                                                .capacity = COUNT,
                                                .source = source,
                                                .t0 = t0,
                                                .t1 = t1};

    simdclip_result result;
    if (simdclip_clip_segments_f32(&screen, &input, &output, NULL, &result) != SIMDCLIP_OK) {
        fprintf(stderr, "%s\n", result.message);
        return 1;
    }
    for (size_t i = 0; i < result.count; i++) {
        const float first = greys[source[i]][0], rise = greys[source[i]][1] - first;
        printf("segment %d: %g %g to %g %g, grey %.0f to %.0f\n", (int)source[i], x0[i], y0[i],
               x1[i], y1[i], first + t0[i] * rise, first + t1[i] * rise);
    }
    return 0;
}
