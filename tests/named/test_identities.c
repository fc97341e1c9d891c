/* Each name leads to its own algorithm. Every formula rounds in its own way, so a few segments in
 * f32 give bits that tell an algorithm from each other one that takes the same window. */
#include "checks.h"
#include "support/run.h"

#include <string.h>

typedef enum job { RECT, INFINITE, CONVEX, CONCAVE, PYRAMID, JOBS } job;

typedef struct witness {
    job job;
    const char *algorithm;
    float given[6], result[6];
    size_t pieces;
} witness;

// clang-format off
static const witness WITNESSES[] = {
    {RECT, "cohen-sutherland", {4.5F, -4.0F, -0.3F, 8.7F}, {2.3F, 1.8208332F, 2.2700784F, 1.9F}, 1},
    {RECT, "cohen-sutherland", {2.7F, -1.0F, 1.5F, 7.7F}, {0}, 0},
    {RECT, "cyrus-beck", {8.9F, 7.6F, -6.5F, -5.7F}, {2.2999997F, 1.9F, -0.94210625F, -0.9F}, 1},
    {RECT, "cyrus-beck", {-0.0F, 1.9F, 1.1F, 4.4F}, {-0.0F, 1.9F, -0.0F, 1.9F}, 1},
    {RECT, "liang-barsky", {8.9F, 7.6F, -6.5F, -5.7F}, {2.2999997F, 1.9F, -0.94210625F, -0.9F}, 1},
    {RECT, "liang-barsky", {-0.0F, 1.9F, 1.1F, 4.4F}, {-0.0F, 1.9F, 0.0F, 1.9F}, 1},
    {RECT, "nicholl-lee-nicholl", {6.0F, -3.9F, -5.1F, 2.5F},
     {0.7968745F, -0.9F, -1.7F, 0.5396395F}, 1},
    {RECT, "midpoint", {4.5F, -4.0F, -0.3F, 8.7F}, {2.3F, 1.820833F, 2.2700787F, 1.9F}, 1},
    {RECT, "skala-2005", {4.5F, -4.0F, -0.3F, 8.7F}, {2.3F, 1.8208328F, 2.2700787F, 1.9F}, 1},
    {RECT, "s-clip", {8.9F, 7.6F, -6.5F, -5.7F}, {2.3F, 1.9F, -0.94210625F, -0.9F}, 1},
    {RECT, "kwc", {4.5F, -4.0F, -0.3F, 8.7F}, {2.3F, 1.8208337F, 2.2700787F, 1.9F}, 1},
    {RECT, "matthes-drakopoulos", {1.8F, 4.4F, 2.9F, -1.1F}, {2.3F, 1.9F, 2.3F, 1.9F}, 1},
    {RECT, "sobkow", {4.5F, -4.0F, -0.3F, 8.7F}, {2.3F, 1.8208332F, 2.270079F, 1.9F}, 1},
    {INFINITE, "liang-barsky", {-5.2F, 5.4F, -6.4F, 6.7F},
     {0.6153879F, -0.9F, -1.7F, 1.6083355F}, 1},
    {INFINITE, "lsa", {-8.8F, -6.3F, -2.7F, -1.2F}, {-1.7F, -0.36393404F, 1.007843F, 1.9F}, 1},
    {INFINITE, "sf", {-8.8F, -6.3F, -2.7F, -1.2F}, {-1.7F, -0.36393452F, 1.0078421F, 1.9F}, 1},
    {INFINITE, "msf", {-5.2F, 5.4F, -6.4F, 6.7F}, {0.6153872F, -0.9F, -1.7F, 1.608335F}, 1},
    {INFINITE, "msf", {-0.2F, 7.7F, -0.2F, 5.1F}, {-0.2F, 1.9F, -0.2F, -0.9F}, 1},
    {INFINITE, "msf-1", {-0.2F, 7.7F, -0.2F, 5.1F}, {-0.20000005F, 1.9F, -0.20000005F, -0.9F}, 1},
    {CONVEX, "cyrus-beck", {2.0F, 4.7F, -8.7F, -3.3F},
     {-1.4901283F, 2.090558F, -2.4326863F, 1.3858418F}, 1},
    {CONVEX, "liang-barsky", {2.0F, 4.7F, -8.7F, -3.3F},
     {-1.4901283F, 2.090558F, -2.4326863F, 1.3858418F}, 1},
    {CONVEX, "skala-2005", {2.0F, 4.7F, -8.7F, -3.3F},
     {-1.490128F, 2.0905578F, -2.4326859F, 1.3858418F}, 1},
    {CONVEX, "s-clip", {-5.5F, 4.1F, 7.6F, -4.9F},
     {-2.298345F, 1.9003897F, 2.1008701F, -1.1219721F}, 1},
    {CONVEX, "matthes-drakopoulos", {2.0F, 4.7F, -8.7F, -3.3F},
     {-1.4901283F, 2.090558F, -2.4326859F, 1.3858421F}, 1},
    {CONVEX, "skala-1994", {2.6F, 4.5F, -1.2F, -0.4F}, {1.1574793F, 2.6399076F, -1.2F, -0.4F}, 1},
    {PYRAMID, "cohen-sutherland", {3.2F, 3.0F, -7.6F, 0.7F, -3.7F, 5.6F},
     {1.4307693F, -1.7415384F, 1.7415385F, 0.7F, -3.7F, 5.6F}, 1},
    {PYRAMID, "cyrus-beck", {3.2F, 3.0F, -7.6F, 0.7F, -3.7F, 5.6F},
     {1.4307694F, -1.741538F, 1.7415376F, 0.7F, -3.7F, 5.6F}, 1},
    {PYRAMID, "liang-barsky", {3.2F, 3.0F, -7.6F, 0.7F, -3.7F, 5.6F},
     {1.4307694F, -1.741538F, 1.7415376F, 0.7F, -3.7F, 5.6F}, 1},
    {PYRAMID, "pyramidal", {3.2F, 3.0F, -7.6F, 0.7F, -3.7F, 5.6F},
     {1.4307692F, -1.7415388F, 1.7415386F, 0.7F, -3.7F, 5.6F}, 1},
    {CONCAVE, "liang-barsky", {-5.5F, 4.1F, 7.6F, -5.9F},
     {-2.35233474F, 1.69720221F, 1.81541252F, -1.48428392F}, 1},
};
// clang-format on

static scene scene_of(job kind) {
    if (kind == PYRAMID) {
        return volume_scene(SIMDCLIP_F32, SIMDCLIP_PYRAMID);
    }
    const char *ring = kind == CONVEX ? "-3.1 -1.2 0.7 -2.9 3.3 0.4 1.1 2.7 -2.3 1.9"
                                      : "-3.1 -1.2 0.7 -2.9 3.3 0.4 0.3 0.2 -2.3 1.9";
    return kind == RECT || kind == INFINITE ? rect_scene(SIMDCLIP_F32, -1.7, -0.9, 2.3, 1.9)
                                            : polygon_scene(SIMDCLIP_F32, parse_rings(ring, 1, 0));
}

static bool gives_its_bits(const scene *s, const witness *w, const simdclip_options *options) {
    answer input = {.dimensions = scene_dimensions(s)};
    double given[6], result[6];
    for (size_t i = 0; i < COUNT_OF(given); i++) {
        given[i] = w->given[i];
        result[i] = w->result[i];
    }
    add_segment(&input, given);
    answer got = run_segments(s, &input, options, (call_style){0});
    const size_t bytes = 2 * got.dimensions * sizeof *result;
    const bool same =
        got.count == w->pieces && (got.count == 0 || memcmp(got.coordinates, result, bytes) == 0);
    free_answer(&got);
    free_answer(&input);
    return same;
}

/* Any algorithm passes for one that has no witness. */
static bool passes_for(const scene *s, job kind, simdclip_algorithm name, simdclip_options tried) {
    for (const witness *w = WITNESSES; w < WITNESSES + COUNT_OF(WITNESSES); w++) {
        if (w->job == kind && strcmp(w->algorithm, simdclip_algorithm_name(name)) == 0 &&
            !gives_its_bits(s, w, &tried)) {
            return false;
        }
    }
    return true;
}

/* Away from a rectangle, Liang-Barsky is Cyrus-Beck with early exits, which no result shows. */
static bool is_parametric(job kind, simdclip_algorithm algorithm) {
    return kind != RECT && (algorithm == SIMDCLIP_CYRUS_BECK || algorithm == SIMDCLIP_LIANG_BARSKY);
}

static void check_name(const scene *s, job kind, simdclip_algorithm name) {
    simdclip_options tried = {.infinite = kind == INFINITE};
    do {
        const bool twins = is_parametric(kind, name) && is_parametric(kind, tried.algorithm);
        while ((tried.isa = next_isa(tried.isa))) {
            const bool passes = passes_for(s, kind, name, tried);
            if (passes != (twins || tried.algorithm == name)) {
                fail_msg("job %d: %s on %s %s for %s", kind,
                         simdclip_algorithm_name(tried.algorithm), simdclip_isa_name(tried.isa),
                         passes ? "passes" : "does not pass", simdclip_algorithm_name(name));
            }
        }
    } while (next_algorithm(s, &tried));
}

static void no_algorithm_passes_for_another(void **state) {
    (void)state;
    for (job kind = RECT; kind < JOBS; kind++) {
        scene s = scene_of(kind);
        for (simdclip_options named = {.infinite = kind == INFINITE}; next_algorithm(&s, &named);) {
            check_name(&s, kind, named.algorithm);
        }
        free_scene(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_algorithm_passes_for_another)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
