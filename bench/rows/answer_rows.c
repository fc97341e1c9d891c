/* The job `answer`: simdclip_clip and simdclip_clip_to_sink, on workloads that other jobs clip into
 * arrays of fixed capacity. */
#include "harness/batch.h"
#include "rows.h"
#include "workloads/areas.h"

typedef enum destination { WARM_ANSWER, NEW_ANSWER, SINK } destination;

typedef struct answer_row {
    /* Sets the input and the window, and returns the input's segments, or 0 if it has skipped. */
    size_t (*load)(bench_state *state, size_t shrink, simdclip_input *input,
                   simdclip_window *window);
    size_t shrink;
    destination to;
    simdclip_options options;
} answer_row;

static size_t load_survey(bench_state *state, size_t shrink, simdclip_input *input,
                          simdclip_window *window) {
    static const workload survey = {"rect", "survey", SIMDCLIP_RECT,      false,
                                    100,    75,       .draw = draw_survey};
    simdclip_result result;
    const batch *data = batch_get(&survey, SIMDCLIP_F64, 10000000 / shrink, false, &result);
    if (!data) {
        bench_skip(state, result.message);
        return 0;
    }
    *window = data->window;
    *input = (simdclip_input){SIMDCLIP_SEGMENTS_F64,
                              .segments_f64 = {data->in[X0], data->in[Y0], data->in[X1],
                                               data->in[Y1], .count = data->count}};
    return data->count;
}

static size_t on_the_globe(bench_state *state, const line_set *lines, simdclip_window *window) {
    static simdclip_grid *grid;
    if (lines->missing) {
        bench_skip(state, lines->missing);
        return 0;
    }
    if (!grid) {
        simdclip_grid_create(SIMDCLIP_F64, &globe_axes[0], &globe_axes[1], &grid, NULL);
    }
    *window = (simdclip_window){SIMDCLIP_GRID, .grid = grid};
    return segment_count(lines);
}

static size_t load_coastline(bench_state *state, size_t shrink, simdclip_input *input,
                             simdclip_window *window) {
    const line_set *lines = coastline(shrink);
    *input = (simdclip_input){
        SIMDCLIP_POLYLINES_F64,
        .polylines_f64 = {lines->xy, lines->vertex_count, 2, lines->offsets, lines->count}};
    return on_the_globe(state, lines, window);
}

static size_t load_footprints(bench_state *state, size_t shrink, simdclip_input *input,
                              simdclip_window *window) {
    const area_set *areas = footprints(shrink);
    const line_set *rings = &areas->rings;
    *input = (simdclip_input){
        SIMDCLIP_AREAS_F64, .areas_f64 = {rings->xy, rings->vertex_count, 2, rings->offsets,
                                          rings->count, areas->shells, .part_count = areas->count}};
    return on_the_globe(state, rings, window);
}

static bool take_batch(void *context, const simdclip_pieces *pieces) {
    (void)context, (void)pieces;
    return true;
}

static bool is_interrupted(void *context) {
    (void)context;
    return false;
}

static void run(bench_state *state, void *argument) {
    const answer_row *row = argument;
    simdclip_input input;
    simdclip_window window;
    const size_t segments = row->load(state, row->shrink, &input, &window);
    if (segments == 0) {
        return;
    }
    /* The same arrays as the rows of fixed capacity write. */
    const simdclip_answer_options wanted = {.without_source = input.kind == SIMDCLIP_SEGMENTS_F64,
                                            .without_flags = true};
    simdclip_answer *answer = NULL;
    simdclip_result result;
    do { /* The first turn is not timed, and warms the answer. */
        if (!answer || row->to == NEW_ANSWER) {
            simdclip_answer_destroy(answer);
            simdclip_answer_create(&wanted, &answer, NULL);
        }
        if (row->to == SINK
                ? simdclip_clip_to_sink(&window, &input, &(simdclip_sink){take_batch, NULL}, answer,
                                        &row->options, &result)
                : simdclip_clip(&window, &input, answer, &row->options, &result)) {
            bench_skip(state, result.message);
        }
    } while (bench_next(state));
    simdclip_answer_destroy(answer);
    bench_report(state, segments, result.count);
}

static void add_rows(const char *name, answer_row row) {
    static const simdclip_interrupt never = {is_interrupted, NULL};
    static const struct {
        const char *name;
        destination to;
        simdclip_options options;
    } variants[] = {{"", .to = WARM_ANSWER},
                    {"new", .to = NEW_ANSWER},
                    {"sink", .to = SINK},
                    {"interrupt", .options.interrupt = &never},
                    {"threads=2", .options.threads = 2}};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        row.to = variants[i].to;
        for (row.options = variants[i].options; next_isa(&row.options.isa);) {
            char contender[NAME_SIZE];
            name_contender(contender, &row.options);
            register_row((row_name){"answer", name, SIMDCLIP_F64, contender, variants[i].name}, run,
                         &row, sizeof row);
        }
    }
}

void register_answer_rows(size_t shrink) {
    add_rows("survey", (answer_row){load_survey, .shrink = shrink});
    add_rows("grid-1024", (answer_row){load_coastline, .shrink = shrink});
    add_rows("footprints-grid", (answer_row){load_footprints, .shrink = shrink});
}
