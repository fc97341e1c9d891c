/* The jobs on separate segments: rect, infinite, convex, pyramid and frustum. */
#include "harness/accuracy.h"
#include "harness/library_calls.h"
#include "harness/limit.h"
#include "peers/peers.h"
#include "rows.h"

/* Small calls walk through this many segments. Were they to repeat the same few, the branch
 * predictor would learn the answers. */
enum { POOL = 65536 };

/* OpenCV's own drawing functions give its integer clipper 16 bits of fraction. */
enum { FIXED_POINT_ONE = 65536 };

typedef struct peer {
    const char *name;
    batch_clipper *clip;
    bool lacks_f64, lacks_floats;
    bool lacks_i32;
    bool keeps_output; /* in the batch's arrays, where its accuracy can be judged */
} peer;

/* With the vectors that the library uses by default. */
static size_t clip_branchless(batch_call *call, size_t first, size_t count) {
    static batch_clipper *clip;
    if (clip == NULL) {
        clip = clip_branchless_16;
#ifdef __x86_64__
        if (default_isa() == SIMDCLIP_ISA_AVX2 || default_isa() == SIMDCLIP_ISA_AVX512) {
            clip = default_isa() == SIMDCLIP_ISA_AVX2 ? clip_branchless_32 : clip_branchless_64;
        }
#endif
    }
    return clip(call, first, count);
}

static const peer peers[] = {
    {"textbook", clip_as_textbook, .keeps_output = true},
    {"branchless", clip_branchless, .lacks_i32 = true, .keeps_output = true},
#ifdef HAVE_AGG
    {"agg", clip_with_agg, .keeps_output = true},
#endif
#ifdef HAVE_SDL
    {"sdl", clip_with_sdl, .lacks_f64 = true, .keeps_output = true},
#endif
#ifdef HAVE_OPENCV
    {"opencv", clip_with_opencv, .lacks_floats = true, .keeps_output = true},
#endif
#ifdef HAVE_GEOS
    {"geos", .clip = clip_with_geos},
#endif
    {.name = NULL},
};

typedef struct variant {
    const char *name;
    size_t call_size; /* segments in each call; 0 for the whole workload */
    uint32_t threads;
    bool interleaved, single, accuracy;
} variant;

static const variant variants[] = {
    {.name = ""},
    {"threads=2", .threads = 2},
    {"interleaved", .interleaved = true},
    {"n=1048576", .call_size = 1048576},
    {"n=65536", .call_size = POOL},
    {"n=4096", .call_size = 4096},
    {"n=256", .call_size = 256},
    {"n=64", .call_size = 64},
    {"n=16", .call_size = 16},
    {"single", POOL, .single = true},
    {"accuracy", POOL, .accuracy = true},
};

typedef struct segment_row {
    workload source;
    simdclip_type type;
    const variant *variant;
    size_t count, call_size;
    simdclip_options options;
    const peer *peer;
    limit_method limit;
} segment_row;

static size_t clip_in_calls(batch_clipper *clip, batch_call *call, size_t call_size) {
    size_t total = 0;
    for (size_t first = 0; first < call->data->count; first += call_size) {
        const size_t kept = clip(call, first, call_size);
        if (kept == CLIP_FAILED) {
            bench_skip(call->state, call->result.message);
            return CLIP_FAILED;
        }
        total += kept;
    }
    return total;
}

/* Its batch is NULL if the row has been skipped. */
static batch_call begin_row(bench_state *state, const segment_row *row) {
    batch_call call = {.state = state, .options = row->options};
    call.data =
        batch_get(&row->source, row->type, row->count, row->variant->interleaved, &call.result);
    if (call.data == NULL) {
        bench_skip(state, call.result.message);
    }
    return call;
}

static void time_clipper(const segment_row *row, const batch *original, batch_clipper *clip,
                         batch_call *call, double scale) {
    size_t kept = 0;
    while (bench_next(call->state)) {
        kept = clip_in_calls(clip, call, row->call_size);
    }
    bench_report(call->state, row->count, kept);
    if (row->variant->accuracy && kept != CLIP_FAILED) {
        report_accuracy(original, clip, call, scale);
    }
}

static void run_library(bench_state *state, void *argument) {
    const segment_row *row = argument;
    batch_call call = begin_row(state, row);
    if (call.data != NULL) {
        time_clipper(row, call.data, row->variant->single ? clip_one_by_one : clip_as_batch, &call,
                     1);
    }
}

/* A peer that lacks the type gets the same segments in its own, converted outside the timing. */
static void run_peer(bench_state *state, void *argument) {
    const segment_row *row = argument;
    batch_call call = begin_row(state, row);
    const batch *original = call.data;
    if (original == NULL) {
        return;
    }
    batch converted = {0};
    double scale = 1;
    if (row->peer->lacks_floats && row->type != SIMDCLIP_I32) {
        scale = FIXED_POINT_ONE;
        converted = batch_convert(original, SIMDCLIP_I32, scale);
        bench_label(state, "in 16.16 fixed point");
    } else if (row->peer->lacks_f64 && row->type == SIMDCLIP_F64) {
        converted = batch_convert(original, SIMDCLIP_F32, scale);
        bench_label(state, "in f32");
    }
    call.data = converted.count ? &converted : original;
    time_clipper(row, original, row->peer->clip, &call, scale);
    batch_release(&converted);
}

typedef struct batch_traffic {
    traffic first_call;
    size_t calls;
} batch_traffic;

static void move_batch(limit_method *method, const void *argument) {
    const batch_traffic *work = argument;
    traffic call = work->first_call;
    for (size_t i = 0; i < work->calls; i++) {
        limit_move(method, &call);
        for (size_t stream = 0; stream < call.streams; stream++) {
            call.in[stream] += call.in_bytes;
        }
    }
}

static void run_limit(bench_state *state, void *argument) {
    segment_row *row = argument;
    batch_call call = begin_row(state, row);
    const batch *data = call.data;
    const size_t kept = data ? clip_in_calls(clip_as_batch, &call, row->count) : CLIP_FAILED;
    if (kept == CLIP_FAILED) {
        return;
    }
    const size_t bytes = data->stride * type_size(data->type), calls = row->count / row->call_size;
    batch_traffic work = {{.streams = data->columns / data->stride,
                           .in_bytes = row->call_size * bytes,
                           .out_bytes = kept * bytes / calls},
                          calls};
    for (size_t stream = 0; stream < work.first_call.streams; stream++) {
        work.first_call.in[stream] = data->in[stream];
        work.first_call.out[stream] = data->out[stream];
    }
    time_limit(state, &row->limit, move_batch, &work, row->count);
}

static void add_row(const segment_row *row, const char *contender, bench_function *run) {
    const row_name name = {row->source.job, row->source.name, row->type, contender,
                           row->variant->name};
    register_row(name, run, row, sizeof *row);
}

static void add_library_rows(segment_row row) {
    simdclip_options *options = &row.options;
    const bool with_named =
        !row.variant->name[0] || (row.variant->call_size >= POOL && !row.variant->single);
    for (; simdclip_algorithm_name(options->algorithm); options->algorithm++) {
        if (!simdclip_algorithm_offered(options->algorithm, row.source.shape, row.type,
                                        options->infinite) ||
            (options->algorithm != SIMDCLIP_EXACT && !with_named)) {
            continue;
        }
        for (options->isa = SIMDCLIP_ISA_AUTO; next_isa(&options->isa);) {
            char contender[NAME_SIZE];
            name_contender(contender, options);
            add_row(&row, contender, run_library);
        }
    }
}

static void add_contenders(segment_row row) {
    const variant *kind = row.variant;
    add_library_rows(row);
    if (kind->threads) {
        return;
    }
    if (!kind->single && !kind->accuracy) {
        add_row(&row, "limit", run_limit);
    }
    if (row.source.shape != SIMDCLIP_RECT || row.source.infinite || kind->interleaved) {
        return;
    }
    for (row.peer = peers; row.peer->name; row.peer++) {
        if (row.peer->lacks_i32 && row.type == SIMDCLIP_I32) {
            continue;
        }
        if (row.peer->keeps_output || (!kind->accuracy && row.call_size >= 4096)) {
            add_row(&row, row.peer->name, run_peer);
        }
    }
}

static bool has_variant(const workload *source, const variant *kind) {
    if (kind->single || kind->accuracy) {
        return source->shape == SIMDCLIP_RECT && !source->detail;
    }
    return !kind->name[0] || !source->detail;
}

static void add_workload(const workload *source, void *shrink_by) {
    static const simdclip_type types[] = {SIMDCLIP_F32, SIMDCLIP_F64, SIMDCLIP_I32};
    const size_t shrink = *(size_t *)shrink_by;
    for (size_t t = 0; t < COUNT_OF(types); t++) {
        if (!simdclip_algorithm_offered(SIMDCLIP_EXACT, source->shape, types[t],
                                        source->infinite)) {
            continue;
        }
        for (const variant *kind = variants; kind < variants + COUNT_OF(variants); kind++) {
            if (!has_variant(source, kind)) {
                continue;
            }
            segment_row row = {*source, types[t], kind, .call_size = kind->call_size,
                               .options = {.threads = kind->threads, .infinite = source->infinite}};
            if (kind->call_size == 0) {
                row.count = row.call_size = (source->count + shrink - 1) / shrink;
            } else {
                row.count = kind->call_size < POOL ? POOL : kind->call_size;
            }
            add_contenders(row);
        }
    }
}

void register_segment_rows(size_t shrink) {
    visit_full_workloads(add_workload, &shrink);
    visit_case_classes(add_workload, &shrink);
}
