/* An answer and a sink give what the calls of fixed capacity give, and keep their promises about
 * memory. */
#include "calls.h"
#include "support/heap.h"

#include <stdlib.h>
#include <string.h>

static simdclip_answer *make_answer(const simdclip_answer_options *options) {
    simdclip_answer *answer;
    assert_int_equal(simdclip_answer_create(options, &answer, NULL), SIMDCLIP_OK);
    return answer;
}

static digest clip(const test_call *call, simdclip_answer *answer, simdclip_result *result) {
    simdclip_clip(&call->window, &call->input, answer, &call->options, result);
    assert_string_equal(result->message, "");
    return digest_of(simdclip_answer_pieces(answer));
}

static void assert_same(digest got, const simdclip_result *counts, digest wanted,
                        const simdclip_result *wanted_counts) {
    assert_int_equal(got.pieces, wanted.pieces);
    assert_int_equal(got.hash, wanted.hash);
    assert_memory_equal(counts, wanted_counts, offsetof(simdclip_result, message));
}

static size_t calls_checked, calls_in_batches;

static void check_against_fixed(const test_call *given) {
    test_call call = *given;
    const bool with_t = calls_checked++ % 3 == 1;
    simdclip_result wanted_counts, counts;
    const digest wanted = digest_of_fixed_call(&call, with_t, &wanted_counts);
    assert_true(wanted.pieces > 0);
    heap accounts = {0};
    simdclip_answer_options options = options_with_heap(&accounts);
    options.with_t = with_t;
    options.segment_layout = (simdclip_segment_layout)(calls_checked / 2 % 3);
    options.without_flags = !with_t && call.input.kind <= SIMDCLIP_INDEXED_F64;
    for (call.options.threads = 1; call.options.threads <= 3; call.options.threads += 2) {
        simdclip_answer *answer = make_answer(&options);
        digest batches = {0};
        assert_int_equal(simdclip_clip_to_sink(&call.window, &call.input,
                                               &(simdclip_sink){digest_batch, &batches}, answer,
                                               &call.options, &counts),
                         SIMDCLIP_OK);
        assert_same(batches, &counts, wanted, &wanted_counts);
        assert_int_equal(simdclip_answer_pieces(answer)->count, 0);
        calls_in_batches += call.options.threads == 1 && batches.batches > 1;
        assert_same(clip(&call, answer, &counts), &counts, wanted, &wanted_counts);
        const simdclip_input *geometry = &simdclip_answer_pieces(answer)->geometry;
        if (geometry->kind == SIMDCLIP_SEGMENTS_F64 &&
            options.segment_layout != SIMDCLIP_LAYOUT_OF_INPUT) {
            assert_int_equal(geometry->segments_f64.stride > 1,
                             options.segment_layout == SIMDCLIP_LAYOUT_ROWS);
        }
        const size_t held = accounts.bytes;
        simdclip_answer_shrink(answer);
        assert_true(accounts.bytes < held);
        assert_int_equal(digest_of(simdclip_answer_pieces(answer)).hash, wanted.hash);
        simdclip_answer_destroy(answer);
        assert_int_equal(accounts.bytes, 0);
    }
}

static void answers_and_sinks_agree_with_fixed_outputs(void **state) {
    (void)state;
    for_each_call(36000, check_against_fixed);
    assert_true(calls_in_batches >= calls_checked / 2);
}

static simdclip_answer *shared_answer;
static heap shared_accounts;

static void check_warm(const test_call *call) {
    simdclip_result result;
    clip(call, shared_answer, &result);
    const size_t requests = shared_accounts.requests;
    allocations = 0;
    clip(call, shared_answer, &result);
    assert_int_equal(shared_accounts.requests, requests);
    assert_int_equal(allocations, 0);
}

static void a_warm_call_allocates_nothing(void **state) {
    (void)state;
    const simdclip_answer_options options = options_with_heap(&shared_accounts);
    shared_answer = make_answer(&options);
    for_each_call(2000, check_warm);
    simdclip_answer_destroy(shared_answer);
    assert_int_equal(shared_accounts.bytes, 0);
}

static void check_allocator(const test_call *call) {
    simdclip_result result;
    simdclip_answer *answer = make_answer(NULL);
    const digest wanted = clip(call, answer, &result); /* the window has now made what it keeps */
    simdclip_answer_destroy(answer);
    for (heap accounts = {0}; accounts.requests >= accounts.refused_request;) {
        accounts =
            (heap){.refused_request = accounts.refused_request + 1 + accounts.refused_request / 40};
        const simdclip_answer_options options = options_with_heap(&accounts);
        allocations = 0;
        simdclip_status status = simdclip_answer_create(&options, &answer, &result);
        status = status
                     ? status
                     : simdclip_clip(&call->window, &call->input, answer, &call->options, &result);
        const bool refused = accounts.requests >= accounts.refused_request;
        assert_int_equal(status, refused ? SIMDCLIP_OUT_OF_MEMORY : SIMDCLIP_OK);
        assert_int_equal(simdclip_answer_pieces(answer)->count, refused ? 0 : wanted.pieces);
        /* The test's allocator calls malloc once for each request, and nothing else may call it. */
        assert_int_equal(allocations, accounts.requests - refused);
        if (answer && refused && accounts.refused_request % 4 == 0) {
            assert_int_equal(clip(call, answer, &result).hash, wanted.hash);
        }
        simdclip_answer_destroy(answer);
        assert_int_equal(accounts.bytes, 0);
    }
}

static void all_memory_comes_from_the_allocator_which_may_refuse(void **state) {
    (void)state;
    for_each_call(200, check_allocator);
}

static void check_threads_out_of_memory(const test_call *given) {
    test_call call = *given;
    call.options.threads = 3;
    for (size_t refused = 2 + calls_checked++ % 7; refused < 60; refused += 19) {
        heap accounts = {.refused_request = refused};
        const simdclip_answer_options options = options_with_heap(&accounts);
        simdclip_answer *answer = make_answer(&options);
        simdclip_result result;
        const simdclip_status status =
            refused % 2 ? simdclip_clip(&call.window, &call.input, answer, &call.options, &result)
                        : simdclip_clip_to_sink(&call.window, &call.input,
                                                &(simdclip_sink){digest_batch, &(digest){0}},
                                                answer, &call.options, &result);
        assert_int_equal(status,
                         accounts.requests >= refused ? SIMDCLIP_OUT_OF_MEMORY : SIMDCLIP_OK);
        simdclip_answer_destroy(answer);
        assert_int_equal(accounts.bytes, 0);
    }
}

static void a_thread_that_runs_out_of_memory_ends_the_others(void **state) {
    (void)state;
    for_each_call(17000, check_threads_out_of_memory);
}

static void check_batches_before_failure(const test_call *call) {
    simdclip_result result;
    simdclip_answer *whole = make_answer(NULL);
    clip(call, whole, &result);
    for (size_t refused = 2 + calls_checked++ % 3; refused < 50; refused += 3) {
        heap accounts = {.refused_request = refused};
        const simdclip_answer_options options = options_with_heap(&accounts);
        simdclip_answer *answer = make_answer(&options);
        digest got = {0};
        simdclip_clip_to_sink(&call->window, &call->input, &(simdclip_sink){digest_batch, &got},
                              answer, &call->options, &result);
        simdclip_pieces beginning = *simdclip_answer_pieces(whole);
        assert_in_range(got.pieces, 0, beginning.count);
        beginning.count = got.pieces;
        assert_int_equal(digest_of(&beginning).hash, got.hash);
        simdclip_answer_destroy(answer);
    }
    simdclip_answer_destroy(whole);
}

/* Each segment crosses more teeth of the comb than there is room for on the stack. */
static void a_sink_gets_nothing_wrong_when_memory_runs_out(void **state) {
    (void)state;
    enum { CORNERS = 400, VERTICES = 200 };
    static double comb[CORNERS][2], zigzag[VERTICES][2];
    for (int i = 0; i < CORNERS; i++) {
        comb[i][0] = i;
        comb[i][1] = i % 2 ? 500 : -500;
        zigzag[i % VERTICES][0] = i % 2 * CORNERS;
        zigzag[i % VERTICES][1] = i % VERTICES;
    }
    test_call call = {
        {.shape = SIMDCLIP_POLYGON},
        .input = {SIMDCLIP_POLYLINES_F64,
                  .polylines_f64 = {*zigzag, VERTICES, 2, (int64_t[]){0, VERTICES}, 1}}};
    assert_int_equal(simdclip_polygon_create(
                         SIMDCLIP_F64,
                         &(simdclip_rings){*comb, CORNERS, (int64_t[]){0, CORNERS}, 1, NULL, 0},
                         (simdclip_polygon **)&call.window.polygon, NULL),
                     SIMDCLIP_OK);
    for (int turn = 0; turn < 3; turn++) {
        check_batches_before_failure(&call);
    }
    free_window(&call.window);
}

/* The long area raises the room in a batch, and is then taken back since it is given by index. */
static void a_long_piece_does_not_lengthen_later_batches(void **state) {
    (void)state;
    enum { LONG = 100000, SMALL = 20000 };
    static double xy[LONG + 3 * SMALL][2];
    static int64_t rings[SMALL + 2], parts[SMALL + 2] = {0, 1};
    rings[1] = LONG;
    for (int i = 1; i <= SMALL; i++) {
        xy[rings[i] + 1][0] = xy[rings[i] + 2][1] = 1.5;
        rings[i + 1] = rings[i] + 3;
        parts[i + 1] = i + 1;
    }
    const simdclip_input areas = {
        SIMDCLIP_AREAS_F64,
        .areas_f64 = {*xy, COUNT_OF(xy), 2, rings, SMALL + 1, parts, SMALL + 1, NULL, 0}};
    for (uint32_t threads = 1; threads <= 2; threads++) {
        const simdclip_options options = {SIMDCLIP_SUTHERLAND_HODGMAN, .threads = threads,
                                          .whole_by_index = threads == 1};
        digest got = {0};
        assert_int_equal(simdclip_clip_to_sink(&(simdclip_window){.xmax = 1, .ymax = 1}, &areas,
                                               &(simdclip_sink){digest_batch, &got}, NULL, &options,
                                               &(simdclip_result){0}),
                         SIMDCLIP_OK);
        assert_int_equal(got.pieces, SMALL + 1);
    }
}

static void check_chain(const test_call *call) {
    heap accounts = {0};
    const simdclip_answer_options options = options_with_heap(&accounts);
    simdclip_answer *first = make_answer(NULL), *both = make_answer(&options);
    simdclip_result wanted_counts, counts;
    clip(call, first, &counts);
    test_call next = {{.xmin = -1, .ymin = -1, .xmax = 2, .ymax = 2},
                      .options.keep = SIMDCLIP_KEEP_BOTH};
    next.input = next.features = simdclip_answer_pieces(first)->geometry;
    const digest wanted = digest_of_fixed_call(&next, false, &wanted_counts);
    size_t requests = 0;
    for (int round = 0; round < 2; round++) {
        requests = accounts.requests;
        clip(call, both, &counts);
        const simdclip_pieces *pieces = simdclip_answer_pieces(both);
        simdclip_clip(&next.window, &pieces->geometry, both, &next.options, &counts);
        simdclip_pieces compared = *pieces;
        compared.flags = next.input.kind <= SIMDCLIP_SEGMENTS_I32 ? NULL : compared.flags;
        assert_same(digest_of(&compared), &counts, wanted, &wanted_counts);
    }
    assert_int_equal(accounts.requests, requests);
    /* A prepared layer borrows the answer's arrays too. */
    if (next.input.kind == SIMDCLIP_POLYLINES_F64) {
        simdclip_layer *layer;
        assert_int_equal(
            simdclip_layer_from_polylines_f64(&next.features.polylines_f64, NULL, &layer, NULL),
            SIMDCLIP_OK);
        next.input = (simdclip_input){SIMDCLIP_LAYER, .layer = layer};
        assert_same(clip(&next, first, &counts), &counts, wanted, &wanted_counts);
        simdclip_layer_destroy(layer);
    }
    simdclip_answer_destroy(first);
    simdclip_answer_destroy(both);
}

static void an_answer_can_be_its_own_next_input(void **state) {
    (void)state;
    for_each_call(500, check_chain);
}

static const double ends[] = {0, 0, 2, 2};
static const simdclip_input diagonal = {
    SIMDCLIP_SEGMENTS_F64, .segments_f64 = {ends, ends + 1, ends + 2, ends + 3, .count = 1}};
static const simdclip_window unit = {.xmax = 1, .ymax = 1};

static bool clip_again(void *answer, const simdclip_pieces *pieces) {
    simdclip_result result;
    return simdclip_clip(&unit, &pieces->geometry, answer, NULL, &result) == SIMDCLIP_OK;
}

static void misuse_is_refused_and_leaves_no_pieces(void **state) {
    (void)state;
    simdclip_answer *answer, *other = make_answer(NULL);
    simdclip_result r;
    assert_int_equal(
        simdclip_answer_create(&(simdclip_answer_options){.reserved[3] = 1}, &answer, &r),
        SIMDCLIP_BAD_ARGUMENT);
    assert_null(answer);
    answer = make_answer(&(simdclip_answer_options){.without_source = true});
    const simdclip_pieces *pieces = simdclip_answer_pieces(answer);
    const struct {
        const simdclip_input *input;
        const char *word;
    } faults[] = {
        {NULL, "NULL"},
        {&(simdclip_input){0}, "kind is 0"},
        {&(simdclip_input){SIMDCLIP_LAYER, .layer = NULL}, "NULL"},
        {&(simdclip_input){SIMDCLIP_AREAS_F32, .areas_f32.vertex_count = 3}, "coordinates"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        assert_int_equal(simdclip_clip(&unit, &diagonal, answer, NULL, &r), SIMDCLIP_OK);
        assert_true(pieces->count == 1 && pieces->geometry.segments_f64.x1[0] == 1);
        assert_true(!pieces->source && !pieces->cell && !pieces->t0);
        assert_int_equal(simdclip_clip(&unit, faults[i].input, answer, NULL, &r),
                         SIMDCLIP_BAD_ARGUMENT);
        assert_non_null(strstr(r.message, faults[i].word));
        assert_int_equal(pieces->count, 0);
    }
    /* A sink may call the library, but not with the answer that is in use. */
    assert_int_equal(simdclip_clip_to_sink(&unit, &diagonal, &(simdclip_sink){clip_again, other},
                                           NULL, NULL, &r),
                     SIMDCLIP_OK);
    assert_int_equal(simdclip_answer_pieces(other)->count, 1);
    assert_int_equal(simdclip_clip_to_sink(&unit, &diagonal, &(simdclip_sink){clip_again, answer},
                                           answer, NULL, &r),
                     SIMDCLIP_STOPPED);
    assert_int_equal(simdclip_clip_to_sink(&unit, &diagonal, &(simdclip_sink){0}, NULL, NULL, &r),
                     SIMDCLIP_BAD_ARGUMENT);
    simdclip_answer_destroy(answer);
    simdclip_answer_destroy(other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers_and_sinks_agree_with_fixed_outputs),
        cmocka_unit_test(a_warm_call_allocates_nothing),
        cmocka_unit_test(all_memory_comes_from_the_allocator_which_may_refuse),
        cmocka_unit_test(a_thread_that_runs_out_of_memory_ends_the_others),
        cmocka_unit_test(a_sink_gets_nothing_wrong_when_memory_runs_out),
        cmocka_unit_test(a_long_piece_does_not_lengthen_later_batches),
        cmocka_unit_test(an_answer_can_be_its_own_next_input),
        cmocka_unit_test(misuse_is_refused_and_leaves_no_pieces)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
