/* Index buffers give what the same segments give apart, and bad ones are refused. */
#include "support/run.h"
#include "support/windows.h"

#include <string.h>

/* Enough of each kind to fill several chunks, and to share among threads. */
enum { FEW = 80, MANY = 1100 };

static void check_styles(const scene *s, bool convex, size_t count) {
    const size_t least = scene_dimensions(s), dimensions = (size_t)uniform((double)least, 5);
    answer input = {.dimensions = dimensions};
    add_random_segments(&input, s, NOT_FINITE, (placement){1, 0}, 20);
    add_random_segments(&input, s, UNIFORM, (placement){1, 0}, 8 * count);
    const simdclip_keep keep =
        s->window.grid || uniform(0, 3) > 1 ? SIMDCLIP_KEEP_INSIDE : SIMDCLIP_KEEP_BOTH;
    simdclip_options options = {.keep = keep};
    answer want = run_segments(s, &input, &options, (call_style){.detailed = true});
    for (size_t number = 0; number < (count == MANY ? 2 : 6); number++) {
        const call_style style = {.layout = (layout)(number % LAYOUTS),
                                  .detailed = uniform(0, 2) < 1,
                                  .masked = convex && keep == SIMDCLIP_KEEP_INSIDE && number % 2,
                                  .index_bytes = number < 3 ? 2 : 4,
                                  .guard_before = uniform(0, 2) < 1};
        options.isa = next_isa(options.isa);
        options.threads = count == MANY ? 3 : 1;
        answer got = run_segments(s, &input, &options, style);
        assert_same_answer(&input, &want, &got, style.detailed);
        free_answer(&got);
    }
    free_answer(&input);
    free_answer(&want);
}

static void every_kind_of_window(void **state) {
    (void)state;
    const window_family *families[] = {&rects, &convex_polygons, &other_polygons, &volumes, &grids};
    for (size_t i = 0; i < sizeof families / sizeof(void *); i++) {
        for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
            scene s = families[i]->make(type, families[i] == &volumes ? 1 + 3 * type : 1,
                                        (placement){1, 0});
            check_styles(&s, families[i]->convex, FEW);
            if (families[i] == &rects || families[i] == &volumes) {
                check_styles(&s, true, MANY);
            }
            free_scene(&s);
        }
    }
}

static void expect_refusal(simdclip_shape shape, simdclip_indexed_f32 input, simdclip_status status,
                           const char *words) {
    float out[8] = {7};
    const simdclip_segment_output_f32 output = {out,     out + 1, out + 2, out + 3,      out + 4,
                                                out + 5, out + 6, out + 7, .capacity = 1};
    simdclip_result result;
    assert_int_equal(simdclip_clip_indexed_f32(&(simdclip_window){.shape = shape}, &input, &output,
                                               NULL, &result),
                     status);
    if (!strstr(result.message, words)) {
        fail_msg("wanted \"%s\", and got \"%s\"", words, result.message);
    }
    assert_true(out[0] == 7 && result.count == 0);
}

static void an_index_out_of_range_is_named(void **state) {
    (void)state;
    static const float v[6];
    static uint16_t narrow[5000];
    static uint32_t wide[5000];
    narrow[4999] = 3;
    expect_refusal(SIMDCLIP_RECT, (simdclip_indexed_f32){v, 3, 0, 0, narrow, 2, 2500},
                   SIMDCLIP_BAD_INPUT,
                   "indices[4999], the end of segment 2499, is 3, but there are 3 vertices");
    wide[1030] = UINT32_MAX;
    wide[2000] = 3;
    expect_refusal(SIMDCLIP_RECT, (simdclip_indexed_f32){v, 3, 0, 0, wide, 4, 2500},
                   SIMDCLIP_BAD_INPUT, "indices[1030], the start of segment 515, is 4294967295");
    expect_refusal(SIMDCLIP_RECT, (simdclip_indexed_f32){NULL, 0, 0, 0, wide, 4, 1},
                   SIMDCLIP_BAD_INPUT, "is 0, but there are 0 vertices");
}

static void bad_buffers(void **state) {
    (void)state;
    static const float v[8];
    static const uint16_t pair[] = {0, 1};
    expect_refusal(SIMDCLIP_FRUSTUM_GL, (simdclip_indexed_f32){v, 2, 3, 0, pair, 2, 1},
                   SIMDCLIP_BAD_ARGUMENT, "3 dimensions");
    expect_refusal(SIMDCLIP_RECT, (simdclip_indexed_f32){v, 1, 5, 0, pair, 2, 1},
                   SIMDCLIP_BAD_ARGUMENT, "5 dimensions");
    expect_refusal(SIMDCLIP_RECT, (simdclip_indexed_f32){v, 2, 2, 4, pair, 2, 1},
                   SIMDCLIP_BAD_ARGUMENT, "stride_bytes is 4");
    expect_refusal(SIMDCLIP_RECT, (simdclip_indexed_f32){v, 2, 2, 0, pair, 16, 1},
                   SIMDCLIP_BAD_ARGUMENT, "index_bytes is 16");
    expect_refusal(SIMDCLIP_RECT, (simdclip_indexed_f32){v, 2, 2, 0, NULL, 2, 1},
                   SIMDCLIP_BAD_ARGUMENT, "indices are NULL");
    expect_refusal(SIMDCLIP_RECT, (simdclip_indexed_f32){0}, SIMDCLIP_OK, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_window),
        cmocka_unit_test(an_index_out_of_range_is_named),
        cmocka_unit_test(bad_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
