/* Feeds bytes to the WKB call. What it accepts must measure right, and come back well formed. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <simdclip/simdclip.h>

static void check(bool condition) {
    if (!condition) {
        abort();
    }
}

/* Clips into buffers of exactly the measured size. `capacity` stays 0 if the input is refused. */
static simdclip_wkb_output clip(const simdclip_window *window, const simdclip_wkb *input,
                                const simdclip_options *options) {
    simdclip_wkb_output output = {0};
    simdclip_result result;
    const simdclip_status status = simdclip_clip_wkb(window, input, &output, options, &result);
    if (status != SIMDCLIP_OUTPUT_TOO_SMALL) {
        check(status == SIMDCLIP_OK || (status == SIMDCLIP_BAD_INPUT && result.message[0] != 0));
        return output;
    }
    output.bytes = malloc(result.byte_count);
    output.byte_capacity = result.byte_count;
    output.offsets = malloc((result.count + 1) * sizeof *output.offsets);
    output.capacity = result.count;
    check(simdclip_clip_wkb(window, input, &output, options, &result) == SIMDCLIP_OK);
    check(result.count == output.capacity && result.byte_count == output.byte_capacity);
    return output;
}

/* The first byte picks the window and options, and the second where the next geometry starts. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) {
        return 0;
    }
    static simdclip_grid *grid;
    const simdclip_axis axis = {.cell_count = 3, .origin = -3, .size = 2};
    check(grid != NULL ||
          simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, NULL) == SIMDCLIP_OK);
    simdclip_window window = {SIMDCLIP_RECT, -2, -2, 2, 2, .grid = grid};
    simdclip_options options = {.join_rings = (data[0] & 4) != 0};
    if (data[0] % 4 == 3) {
        window.shape = SIMDCLIP_GRID;
    } else {
        options.keep = (simdclip_keep)(data[0] % 4);
    }
    const int64_t offsets[] = {2, (int64_t)(2 + data[1] % (size - 1)), (int64_t)size};
    const simdclip_wkb_output kept =
        clip(&window, &(simdclip_wkb){data, size, offsets, 2}, &options);

    /* The answer has no invalid position, so a window around everything must not change it. */
    const simdclip_window everything = {SIMDCLIP_RECT, -INFINITY, -INFINITY, INFINITY,
                                        .ymax = INFINITY};
    const simdclip_wkb again = {kept.bytes, kept.byte_capacity, kept.offsets, kept.capacity};
    const simdclip_wkb_output same = clip(&everything, &again, NULL);
    check(same.byte_capacity == kept.byte_capacity);
    check(kept.bytes == NULL || memcmp(same.bytes, kept.bytes, kept.byte_capacity) == 0);
    free(kept.bytes);
    free(kept.offsets);
    free(same.bytes);
    free(same.offsets);
    return 0;
}
