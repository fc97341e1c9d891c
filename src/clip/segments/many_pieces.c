/* Clips segments where one can give several pieces, as against a grid or a concave polygon.
 *
 * The ends of a block of segments are laid out as numbered points. The kernel adds the cuts as
 * further points, and calls `take` with each kept stretch as two point numbers. For a segment that
 * it cannot decide it calls `split_exactly`. If t is wanted, it is interpolated as one more
 * coordinate. */
#include "exact/fallback.h"
#include "stretch_writer.h"
#include "window/split_segment.h"

typedef struct split_job {
    const sc_segment_batch *batch;
    sc_output *output;
    size_t first; /* the block's place in the input */
    sc_locator locator;
} split_job;

static void load_points(const sc_segment_batch *batch, size_t first, sc_split *split) {
    const sc_columns *input = &batch->input;
    const size_t count = split->count, stride = input->stride, width = split->dimensions;
    for (size_t end = 0; end < 2; end++) {
        real *points = split->points + end * split->ends * width;
        size_t axis = 0;
        if (sc_columns_are_arrays(input)) {
            const real *xy[] = {(real *)input->at[2 * end] + first,
                                (real *)input->at[2 * end + 1] + first};
            batch->kernels->merge_pairs(xy, count, width, points);
            axis = 2;
        }
        for (; axis < input->count / 2; axis++) {
            const void *column = input->at[end ? sc_end_column(axis) : sc_start_column(axis)];
            for (size_t row = 0; input->integers && row < count; row++) {
                points[row * width + axis] =
                    (real)((const int32_t *)column)[(first + row) * stride];
            }
            if (!input->integers) {
                sc_copy_strided((const real *)column + first * stride, stride, points + axis, width,
                                count);
            }
        }
        for (size_t row = 0; axis < width && row < count; row++) {
            points[row * width + axis] = (real)end; /* t */
        }
    }
}

/* Writes one coordinate of the stretches' starts, or of their ends. */
static void write_column(const sc_split *split, const sc_stretch *stretches, size_t count,
                         size_t axis, bool is_end, real *to, size_t stride) {
    const real *numbers = split->points + axis;
    const size_t width = split->dimensions;
    for (size_t i = 0; i < count; i++) {
        to[i * stride] = numbers[(is_end ? stretches[i].to : stretches[i].from) * width];
    }
}

static void write_integers(const sc_split *split, const sc_stretch *stretches, size_t count,
                           const sc_columns *to, size_t at) {
    for (size_t i = 0; i < count; i++) {
        const real *ends[] = {sc_split_point(split, stretches[i].from),
                              sc_split_point(split, stretches[i].to)};
#pragma GCC unroll 4
        for (size_t column = 0; column < 4; column++) {
            ((int32_t *)to->at[column])[(at + i) * to->stride] =
                sc_nearest_integer(ends[column / 2][column % 2]);
        }
    }
}

static void write_coordinates(const split_job *job, const sc_split *split,
                              const sc_stretch *stretches, size_t count, size_t at) {
    const sc_columns *to = &job->output->columns;
    if (to->integers) {
        write_integers(split, stretches, count, to, at);
        return;
    }
    if (to->stride == 1) {
        real *const columns[] = {(real *)to->at[SC_X0] + at, (real *)to->at[SC_Y0] + at,
                                 (real *)to->at[SC_X1] + at, (real *)to->at[SC_Y1] + at};
        job->batch->kernels->split_stretches(split, stretches, count, columns);
    }
    for (size_t axis = to->stride == 1 ? 2 : 0; axis < to->count / 2; axis++) {
        real *starts = to->at[sc_start_column(axis)], *ends = to->at[sc_end_column(axis)];
        write_column(split, stretches, count, axis, false, starts + at * to->stride, to->stride);
        write_column(split, stretches, count, axis, true, ends + at * to->stride, to->stride);
    }
}

static void take(const sc_split *split, const sc_stretch *stretches, const uint64_t *cells,
                 size_t count) {
    const split_job *job = split->context;
    sc_output *output = job->output;
    const size_t first = job->first;
    size_t at;
    sc_task_count(output->task, count);
    if (!sc_output_add_segments(output, count, &at)) {
        return;
    }
    write_coordinates(job, split, stretches, count, at);
    if (output->t0) {
        write_column(split, stretches, count, split->dimensions - 1, false,
                     sc_t_from_row(output, false, at), 1);
    }
    if (output->t1) {
        write_column(split, stretches, count, split->dimensions - 1, true,
                     sc_t_from_row(output, true, at), 1);
    }
    size_t *source = output->source;
    for (size_t i = 0; source && i < count; i++) {
        source[at + i] = first + stretches[i].row;
    }
    uint8_t *flags = output->flags;
    for (size_t i = 0; flags && i < count; i++) {
        flags[at + i] = (uint8_t)stretches[i].flags;
    }
    if (output->cell && cells) {
        memcpy(output->cell + at, cells, count * sizeof *cells);
    }
}

static void split_exactly(const sc_split *split, size_t row) {
    split_job *job = split->context;
    if (!sc_task_continues(job->output->task, SC_SCALAR_SPLIT_WORK)) {
        return;
    }
    sc_stretch_writer writer = {split->window, job->output, sc_split_point(split, row),
                                sc_split_point(split, split->ends + row), job->first + row};
    if (!sc_positions_are_finite(split->window, writer.start, writer.end)) {
        job->output->invalid++;
        return;
    }
    sc_segment segment;
    sc_segment_between(writer.start, writer.end, split->dimensions, &segment);
    sc_split_segment(split->window, &job->locator, &segment,
                     &(sc_visitor){SC_TYPED(sc_write_stretch), &writer, true}, job->output->task);
}

/* Has the kernel prefetch the next block's x and y. */
static void look_ahead(const split_job *job, sc_split *split) {
    split->ahead_count = 0;
    for (size_t i = 0; i < 4; i++) {
        sc_split_look_ahead(
            split, SC_TYPED(sc_column_address)(&job->batch->input, i,
                                               job->first - job->batch->first_row + split->count,
                                               split->count));
    }
}

bool SC_TYPED(sc_split_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                             sc_output *output) {
    split_job job;
    job.batch = batch;
    job.output = output;
    sc_locator_init(&job.locator, batch->call->window.polygon, batch->call->near_children,
                    batch->call->task);
    sc_split split;
    sc_split_begin(&split, &batch->call->window,
                   batch->input.count / 2 + sc_output_wants_t(output));
    split.ends = split.pitch;
    split.take = take;
    split.split_exactly = split_exactly;
    split.context = &job;
    for (job.first = first; job.first < past && sc_task_continues(output->task, split.pitch);
         job.first += split.count) {
        sc_split_set_count(&split, past - job.first < split.pitch ? past - job.first : split.pitch);
        load_points(batch, job.first - batch->first_row, &split);
        look_ahead(&job, &split);
        if (!split.window->zones) {
            batch->kernels->split_block(&split);
        }
        for (size_t row = 0; split.window->zones && row < split.count; row++) {
            split_exactly(&split, row);
        }
    }
    return sc_locator_finish(&job.locator);
}
