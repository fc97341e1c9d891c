/* A sink or an interrupt stops a call soon, and a sink keeps its memory small. */
#include "calls.h"

#include <pthread.h>
#include <string.h>

typedef struct stopper {
    size_t calls, last_call; /* it asks to stop in that one, counted from 1 */
    pthread_t thread;
    bool was_on_another_thread;
} stopper;

static bool is_requested(void *context) {
    stopper *s = context;
    s->was_on_another_thread |= !pthread_equal(s->thread, pthread_self());
    return ++s->calls >= s->last_call;
}

static bool take_some(void *context, const simdclip_pieces *pieces) {
    stopper *s = context;
    (void)pieces;
    return ++s->calls < s->last_call;
}

static size_t calls_checked;

static void check_stops(const test_call *given) {
    test_call call = *given;
    call.options.threads = calls_checked++ % 2 ? 3 : 1;
    heap accounts = {0};
    const simdclip_answer_options options = options_with_heap(&accounts);
    simdclip_answer *answer;
    simdclip_result result;
    assert_int_equal(simdclip_answer_create(&options, &answer, NULL), SIMDCLIP_OK);

    stopper sink = {.last_call = 1};
    assert_int_equal(simdclip_clip_to_sink(&call.window, &call.input,
                                           &(simdclip_sink){take_some, &sink}, answer,
                                           &call.options, &result),
                     SIMDCLIP_STOPPED);
    assert_int_equal(sink.calls, 1);

    /* With several threads, the calling one may have too little of the work to poll at all. */
    stopper user = {.last_call = 1, .thread = pthread_self()};
    call.options.interrupt = &(simdclip_interrupt){is_requested, &user};
    const simdclip_status status =
        simdclip_clip(&call.window, &call.input, answer, &call.options, &result);
    assert_int_equal(status, user.calls ? SIMDCLIP_STOPPED : SIMDCLIP_OK);
    assert_in_range(user.calls, call.options.threads == 1, 1);
    assert_false(user.was_on_another_thread);
    simdclip_answer_destroy(answer);
    assert_int_equal(accounts.bytes, 0);
}

static void every_kind_of_call_can_be_stopped(void **state) {
    (void)state;
    for_each_call(140000, check_stops);
}

static const double square[] = {0.5, 0.5, 1e6, 0.5, 1e6, 1e6, 0.5, 1e6, 0.5, 0.5};
static const int64_t one_ring[] = {0, 5}, one_part[] = {0, 1};

static simdclip_window make_grid(size_t side) {
    const simdclip_axis axis = {.cell_count = side, .size = 1};
    simdclip_grid *grid;
    assert_int_equal(simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, NULL), SIMDCLIP_OK);
    return (simdclip_window){SIMDCLIP_GRID, .grid = grid};
}

static bool count_pieces(void *count, const simdclip_pieces *pieces) {
    *(size_t *)count += pieces->count;
    return true;
}

/* Held all at once, the pieces of this square would take over 250 MB. */
static void a_sink_bounds_the_memory_for_one_large_feature(void **state) {
    (void)state;
    enum { SIDE = 1500 };
    uint8_t bytes[13 + sizeof square] = {1, 3, 0, 0, 0, 1, 0, 0, 0, 5};
    memcpy(bytes + 13, square, sizeof square);
    const simdclip_input inputs[] = {
        {SIMDCLIP_AREAS_F64, .areas_f64 = {square, 5, 2, one_ring, 1, one_part, 1, NULL, 0}},
        {SIMDCLIP_WKB, .wkb = {bytes, sizeof bytes, (int64_t[]){0, sizeof bytes}, 1}}};
    simdclip_window window = make_grid(SIDE);
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        heap accounts = {0};
        const simdclip_answer_options options = options_with_heap(&accounts);
        simdclip_answer *answer;
        simdclip_result result;
        size_t count = 0;
        assert_int_equal(simdclip_answer_create(&options, &answer, NULL), SIMDCLIP_OK);
        assert_int_equal(simdclip_clip_to_sink(&window, &inputs[i],
                                               &(simdclip_sink){count_pieces, &count}, answer, NULL,
                                               &result),
                         SIMDCLIP_OK);
        assert_int_equal(count, SIDE * SIDE);
        assert_int_equal(result.count, count);
        assert_in_range(accounts.most_bytes, 1, 64 << 20);
        simdclip_answer_destroy(answer);
    }
    free_window(&window);
}

/* Neither call would end in minutes. In the second, the calling thread may have nothing to do. */
static void an_interrupt_ends_a_fixed_call_within_one_feature(void **state) {
    (void)state;
    enum { SPECKS = 1 << 15 };
    static double xy[2 * SPECKS + 10];
    memcpy(xy + 2 * (size_t)SPECKS, square, sizeof square);
    const simdclip_areas_f64 areas = {
        xy, SPECKS + 5, 2, (int64_t[]){0, SPECKS, SPECKS + 5}, 2, (int64_t[]){0, 1, 2}, 2, NULL, 0};
    simdclip_window window = make_grid(60000);
    for (uint32_t threads = 1; threads <= 2; threads++) {
        stopper user = {.last_call = 20, .thread = pthread_self()};
        const simdclip_options options = {.threads = threads,
                                          .interrupt = &(simdclip_interrupt){is_requested, &user}};
        simdclip_result result;
        assert_int_equal(simdclip_clip_areas_f64(&window, &areas, &(simdclip_area_output_f64){0},
                                                 &options, &result),
                         SIMDCLIP_STOPPED);
        assert_int_equal(user.calls, 20);
        assert_false(user.was_on_another_thread);
    }
    free_window(&window);
}

static void preparing_zones_can_be_stopped(void **state) {
    (void)state;
    enum { ZONES = 4000 };
    static double xy[ZONES][3][2];
    static int64_t ring_offsets[ZONES + 1], part_offsets[ZONES + 1];
    for (int i = 0; i < ZONES; i++) {
        xy[i][1][0] = xy[i][2][1] = i + 1;
        ring_offsets[i + 1] = 3 * (part_offsets[i + 1] = i + 1);
    }
    const simdclip_rings rings = {**xy,  3 * (size_t)ZONES, ring_offsets,
                                  ZONES, part_offsets,      ZONES};
    stopper user = {.last_call = 2};
    simdclip_zones *zones;
    assert_int_equal(
        simdclip_zones_create(
            SIMDCLIP_F64, &rings, NULL, 0,
            &(simdclip_options){.interrupt = &(simdclip_interrupt){is_requested, &user}}, &zones,
            NULL),
        SIMDCLIP_STOPPED);
    assert_null(zones);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_call_can_be_stopped),
        cmocka_unit_test(a_sink_bounds_the_memory_for_one_large_feature),
        cmocka_unit_test(an_interrupt_ends_a_fixed_call_within_one_feature),
        cmocka_unit_test(preparing_zones_can_be_stopped)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
