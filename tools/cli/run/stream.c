#include "stream.h"

#include "../window/warnings.h"
#include "../window/zones.h"
#include "appended.h"
#include "base/message.h"
#include "clipper.h"
#include "flat_clip.h"
#include "rows.h"
#include "system/thread.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BATCH_VERTICES = 1 << 14,        /* a batch and its pieces stay in the second-level cache */
    NATIVE_BATCH_VERTICES = 1 << 10, /* malloc is slow with many of GDAL's features alive */
    THREADED_BATCH_VERTICES = 1 << 17
};
static const double LEAST_TIMED_SECONDS = 0.05;

typedef struct fetch {
    reader *input;
    size_t vertex_limit;
    bool outlines;
    batch lines;
    bool ok;
} fetch;

typedef struct stream {
    const settings *given;
    const write_request *request;
    const layer *table;
    window frame;
    clipper engine;
    row_maker rows;
    tally *counts;
} stream;

static void empty_fetch(fetch *done) {
    for (size_t i = 0; i < done->lines.feature_count; i++) {
        if (done->lines.features[i].native) {
            done->input->natives->release(done->lines.features[i].native);
        }
    }
    batch_clear(&done->lines);
}

static void turn_rings_into_lines(batch *lines) {
    for (size_t i = 0; i < lines->part_count; i++) {
        lines->kinds[i] = part_is_ring(lines->kinds[i]) ? PART_LINE : lines->kinds[i];
    }
    for (size_t i = 0; i < lines->feature_count; i++) {
        lines->features[i].is_area = false;
    }
}

/* Emptying is left to the reading thread, as freeing another thread's memory is slow. */
static void *run_fetch(void *argument) {
    fetch *next = argument;
    empty_fetch(next);
    next->ok = next->input->read(next->input, &next->lines, next->vertex_limit);
    if (next->ok) {
        check_antimeridian(&next->input->layer, &next->lines);
    }
    if (next->outlines) {
        turn_rings_into_lines(&next->lines);
    }
    return NULL;
}

/* The library has no i32 call that could refuse these. */
static void check_usage(const settings *given, const layer *table) {
    if (given->input.type == SIMDCLIP_I32 && table->segment_dimensions != 2) {
        exit_for_usage("--type=i32 takes only segments with no z or w: a CSV with x0,y0,x1,y1");
    }
}

/* A window in space takes Z for z and M for w. Without them, it would take the padding. */
static bool check_positions(const stream *s, const batch *lines) {
    size_t needed = s->engine.segments ? 2 : s->given->input.window_dimensions;
    for (size_t i = 0; needed > 2 && i < lines->feature_count; i++) {
        const feature *item = &lines->features[i];
        if (item->part_count && !(item->has_z && (needed == 3 || item->has_m))) {
            return FAIL("%s%" PRId64 ": the window needs a geometry with Z%s", s->table->place,
                        item->place, needed == 3 ? "" : " and M, which it takes for w");
        }
    }
    return true;
}

static bool check_degrees(const stream *s, const batch *lines) {
    for (const feature *item = lines->features; item < lines->features + lines->feature_count;
         item++) {
        for (size_t part = item->first_part; part < item->first_part + item->part_count; part++) {
            const double *at =
                lines->coordinates + (size_t)lines->offsets[part] * lines->dimensions;
            double reach = fmax(fabs(at[0]), fabs(at[1]));
            if (reach > 720 && isfinite(reach)) {
                return FAIL("%s%" PRId64 ": %.9g %.9g is no longitude and latitude; for Web "
                            "Mercator, add --crs=EPSG:3857",
                            s->table->place, item->place, at[0], at[1]);
            }
        }
    }
    return true;
}

static bool refuse_for_limit(const stream *s, const feature *item) {
    return FAIL("%s%" PRId64
                ": this feature would give more than %u pieces; use larger cells, a lower "
                "zoom or a smaller --buffer, which is in the layer's units",
                s->table->place, item->place, SIMDCLIP_MAX_INPUT_PIECES);
}

static bool check_tile_counts(const stream *s, const batch *lines) {
    size_t first = web_grid_first_far_over_limit(&s->frame.web, lines);
    return first == lines->feature_count || refuse_for_limit(s, &lines->features[first]);
}

static bool check_status(const stream *s, simdclip_status status) {
    const char *message = s->engine.result.message;
    if (status == SIMDCLIP_NOT_OFFERED || status == SIMDCLIP_BAD_WINDOW ||
        status == SIMDCLIP_BAD_ARGUMENT) {
        exit_for_usage("%s", message);
    }
    return status == SIMDCLIP_OK || (status != SIMDCLIP_STOPPED && FAIL("%s", message));
}

static bool clip_features(stream *s, const batch *lines, size_t first, size_t last) {
    size_t begin = batch_first_part(lines, first);
    size_t end = batch_first_part(lines, last);
    simdclip_status status = clipper_run(&s->engine, lines, first, last, &s->rows);
    if (status == SIMDCLIP_TOO_MANY_PIECES) {
        const feature *item = lines->features + first;
        while (item->first_part + item->part_count <= s->engine.refused_part) {
            item++;
        }
        return refuse_for_limit(s, item);
    }
    size_t segments = (size_t)(lines->offsets[end] - lines->offsets[begin]) - (end - begin);
    for (size_t part = begin; part < end; part++) {
        s->counts->lone_vertices +=
            lines->offsets[part + 1] - lines->offsets[part] == 1 && lines->kinds[part] == PART_LINE;
    }
    s->counts->segments += segments;
    s->counts->timed_segments += segments;
    s->counts->seconds += s->engine.seconds;
    s->counts->invalid += s->engine.invalid_segments;
    s->counts->invalid_polygons += s->engine.invalid_polygons;
    return check_status(s, status);
}

/* An input of one batch takes microseconds, too few to time once. */
static void time_again(stream *s, const batch *lines) {
    tally *counts = s->counts;
    size_t segments = lines->vertex_count - lines->part_count;
    double start = clock_seconds();
    while (counts->segments == segments && counts->seconds < LEAST_TIMED_SECONDS &&
           clock_seconds() - start < LEAST_TIMED_SECONDS &&
           clipper_run(&s->engine, lines, 0, lines->feature_count, NULL) == SIMDCLIP_OK) {
        counts->timed_segments += segments;
        counts->seconds += s->engine.seconds;
    }
}

static bool clip_batches(stream *s, fetch *current, fetch *next) {
    bool ok = true;
    while (ok && current->lines.feature_count > 0) {
        const batch *lines = &current->lines;
        pthread_t thread;
        bool ahead = s->given->options.threads > 1 && !thread_start(&thread, run_fetch, next);
        ok = check_positions(s, lines) && (!s->frame.assumes_degrees || check_degrees(s, lines)) &&
             (!s->frame.is_web || check_tile_counts(s, lines));
        for (size_t first = 0, last = 0; ok && first < lines->feature_count; first = last) {
            last = lines->feature_count;
            ok = window_fit(&s->frame, lines, first, &last) && clip_features(s, lines, first, last);
        }
        tally_show_progress(s->counts, s->given, lines->progress);
        if (ahead) {
            pthread_join(thread, NULL);
        } else if (ok) {
            run_fetch(next);
        }
        ok = ok && next->ok;
        if (ok && s->given->stats && next->lines.feature_count == 0) {
            time_again(s, lines);
        }
        fetch *done = current;
        current = next;
        next = done;
    }
    return ok;
}

/* Clips nothing, so that options which do not go together are refused before any output. */
static bool try_options(stream *s) {
    batch nothing = {0};
    batch_clear(&nothing);
    batch_widen(&nothing, s->table->segment_dimensions);
    simdclip_status status = clipper_run(&s->engine, &nothing, 0, 0, NULL);
    batch_free(&nothing);
    return check_status(s, status);
}

static bool prepare_window(stream *s, const mask *polygons, layer *table) {
    if (s->given->crs) {
        free(table->crs);
        table->crs = new_string("%s", s->given->crs);
        table->crs_is_declared = true;
    }
    return window_prepare(&s->frame, s->given, polygons, table->crs);
}

/* Text tells its CRS only with its first geometries. */
static bool knows_crs_early(const layer *table) { return table->native || table->crs_is_final; }

static bool start_layer(stream *s, const mask *polygons, layer *table, const batch *first) {
    const settings *given = s->given;
    size_t dimensions = table->segment_dimensions;
    if (dimensions && dimensions < given->input.window_dimensions) {
        return FAIL("%s the window needs the columns z0,z1%s", table->place,
                    given->input.window_dimensions == 4 ? " and w0,w1" : "");
    }
    for (size_t i = 0; i < first->feature_count; i++) {
        table->has_z |= first->features[i].has_z;
        table->has_m |= first->features[i].has_m;
    }
    for (size_t i = 0; i < first->part_count; i++) {
        table->part_kinds |= 1U << first->kinds[i];
    }
    if (s->request->zones) {
        zones_name_fields(polygons, table, s->request);
    }
    return (knows_crs_early(table) || prepare_window(s, polygons, table)) && try_options(s) &&
           s->rows.output->open_layer(s->rows.output, table, &s->frame);
}

static void use_index(const stream *s, reader *input) {
    const settings *given = s->given;
    simdclip_shape shape = s->frame.shape.shape;
    if (input->narrow && knows_crs_early(&input->layer) &&
        given->options.keep == SIMDCLIP_KEEP_INSIDE && !s->rows.output->shows_misses &&
        (shape == SIMDCLIP_RECT || shape == SIMDCLIP_POLYGON || shape == SIMDCLIP_ZONES ||
         (shape == SIMDCLIP_GRID && !s->frame.is_web))) {
        extent box = window_extent(&s->frame);
        double wide[4];
        for (size_t i = 0; i < 2; i++) {
            /* Wide enough for any rounding of the window or the vertices, even to f32. */
            wide[i] = fmin(box.low[i] * (1 - 1e-6), box.low[i] * (1 + 1e-6)) - 1e-30;
            wide[2 + i] = fmax(box.high[i] * (1 - 1e-6), box.high[i] * (1 + 1e-6)) + 1e-30;
        }
        input->narrow(input, wide, !given->quiet);
    }
}

/* Gives both batches to another reader. A reader's features must go before it does. */
static void switch_reader(fetch fetches[2], reader *input) {
    for (size_t i = 0; i < 2; i++) {
        empty_fetch(&fetches[i]);
        fetches[i].input = input;
    }
}

static bool clip_appended_input(stream *s, reader *first, fetch fetches[2], size_t index) {
    reader *later = appended_open(s->given, s->request, first, index);
    if (!later) {
        return false;
    }
    /* The writer knows only the first layer, but its messages must name this file. */
    char *place = first->layer.place;
    first->layer.place = later->layer.place;
    switch_reader(fetches, later);
    use_index(s, later);
    run_fetch(&fetches[0]);
    bool ok = fetches[0].ok && appended_has_same_crs(s->given, first, later, index) &&
              clip_batches(s, &fetches[0], &fetches[1]);
    s->counts->dropped += later->passed_over;
    switch_reader(fetches, first);
    first->layer.place = place;
    later->close(later);
    return ok;
}

bool stream_layer(const settings *given, const mask *polygons, const write_request *request,
                  reader *input, writer *output, tally *counts) {
    layer *table = &input->layer;
    check_usage(given, table);
    stream s = {.given = given, .request = request, .table = table, .counts = counts};
    s.engine = (clipper){.window = &s.frame.shape,
                         .options = given->options,
                         .type = given->input.type,
                         .segments = table->segment_dimensions > 0};
    /* A row of segment columns has room for one piece, but a line of WKT holds them all. */
    bool piece_rows =
        s.engine.segments && (given->command != COMMAND_CLIP || given->output_format != FORMAT_WKT);
    s.rows = (row_maker){.output = output,
                         .frame = &s.frame,
                         .counts = counts,
                         .table = table,
                         .zones = request->zones ? &polygons->rings : NULL,
                         .row_for_each_piece = piece_rows || given->output.with_side};
    size_t limit = given->options.threads > 1 ? THREADED_BATCH_VERTICES : BATCH_VERTICES;
    fetch fetches[2];
    for (size_t i = 0; i < COUNT_OF(fetches); i++) {
        fetches[i] = (fetch){.input = input, .vertex_limit = limit, .outlines = given->outlines};
    }
    if (!knows_crs_early(table) || prepare_window(&s, polygons, table)) {
        use_index(&s, input);
        run_fetch(&fetches[0]);
    }
    if (table->native && input->keep_native && given->options.threads <= 1) {
        fetches[0].vertex_limit = fetches[1].vertex_limit = NATIVE_BATCH_VERTICES;
    }
    bool ok = fetches[0].ok && start_layer(&s, polygons, table, &fetches[0].lines) &&
              clip_batches(&s, &fetches[0], &fetches[1]);
    for (size_t i = 1; ok && given->appends && i < given->inputs.count; i++) {
        ok = clip_appended_input(&s, input, fetches, i);
    }
    ok = ok && (!output->end_layer || output->end_layer(output));
    if (ok) {
        counts->dropped += input->passed_over;
        warn_of_missed_layer(&s.frame, table);
    }
    for (size_t i = 0; i < COUNT_OF(fetches); i++) {
        empty_fetch(&fetches[i]);
        batch_free(&fetches[i].lines);
    }
    rows_free(&s.rows);
    clipper_free(&s.engine);
    window_free(&s.frame);
    return ok;
}
