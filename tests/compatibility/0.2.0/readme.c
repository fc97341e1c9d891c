#include <simdclip/simdclip.h>
#include <stdio.h>

int main(void) {
    const simdclip_window window = {.xmin = 0, .ymin = 0, .xmax = 800, .ymax = 600};
    double x0[] = {-3e17, 900}, y0[] = {-1e17, 0}, x1[] = {6e17, 900}, y1[] = {2e17, 600};

    /* The output is the input's own arrays, so this clips in place. */
    const simdclip_segments_f64 in = {.x0 = x0, .y0 = y0, .x1 = x1, .y1 = y1, .count = 2};
    const simdclip_segment_output_f64 out = {.x0 = x0, .y0 = y0, .x1 = x1, .y1 = y1, .capacity = 2};
    simdclip_result result;
    if (simdclip_clip_segments_f64(&window, &in, &out, NULL, &result) != SIMDCLIP_OK) {
        fprintf(stderr, "%s\n", result.message);
        return 1;
    }
    for (size_t i = 0; i < result.count; i++) {
        printf("%g %g to %g %.17g\n", x0[i], y0[i], x1[i], y1[i]);
    }
}
