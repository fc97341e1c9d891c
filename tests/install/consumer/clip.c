/* A user's program, valid as C and as C++. */
#include <simdclip/simdclip.h>

#include <stdio.h>

int main(void) {
    static const double rows[] = {-10, 0, 10, 5, 20, 20, 30, 30};
    static simdclip_window window;
    window.xmax = window.ymax = 4;
    const simdclip_segments_f64 input = {rows, rows + 1, rows + 2, rows + 3, NULL,
                                         NULL, NULL,     NULL,     4,        2};
    static double kept[8];
    static simdclip_segment_output_f64 output;
    output.x0 = kept;
    output.y0 = kept + 1;
    output.x1 = kept + 2;
    output.y1 = kept + 3;
    output.stride = 4;
    output.capacity = 2;

    simdclip_result result;
    if (simdclip_clip_segments_f64(&window, &input, &output, NULL, &result) != SIMDCLIP_OK) {
        fprintf(stderr, "%s\n", result.message);
        return 1;
    }
    printf("%zu: %g %g %g %g\n", result.count, kept[0], kept[1], kept[2], kept[3]);
    return 0;
}
