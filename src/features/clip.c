/* The WKB call: checks all of the input, then clips it batch by batch. */
#include <simdclip/simdclip.h>

#include "batch.h"
#include "core/parallel.h"
#include "core/report.h"
#include "geometry/window.h"
#include "reader.h"

/* A batch is the geometries that start in one stretch of this many bytes. With its decoded,
 * clipped and encoded forms it fits a level 2 cache. */
enum { BATCH_BYTES = 64 * 1024 };

typedef struct call {
    const simdclip_window *window;
    const simdclip_wkb *input;
    const simdclip_wkb_output *output;
    simdclip_options options;
    simdclip_result *result;
    simdclip_status status;
    bool offered[2]; /* whether the window and options suit points and lines, and areas */
} call;

typedef struct worker {
    sc_wkb_batch batch;
    simdclip_status status;
    size_t first_row, first_byte;
} worker;

/* An array call with no input passes the same placement on the window and options. */
static simdclip_status check_settings(const simdclip_window *window,
                                      const simdclip_options *options, bool for_areas,
                                      simdclip_result *result) {
    return for_areas
               ? simdclip_clip_areas_f64(window, &(simdclip_areas_f64){0},
                                         &(simdclip_area_output_f64){0}, options, result)
               : simdclip_clip_polylines_f64(window, &(simdclip_polylines_f64){.dimensions = 4},
                                             &(simdclip_polyline_output_f64){0}, options, result);
}

static simdclip_status check_member(const call *call, size_t index, const sc_wkb_form *form,
                                    sc_wkb_kind kind) {
    if (!sc_wkb_wanted(&call->options, kind)) {
        return SIMDCLIP_OK;
    }
    if (!call->offered[kind == SC_WKB_AREAS]) {
        simdclip_result reason;
        check_settings(call->window, &call->options, kind == SC_WKB_AREAS, &reason);
        return sc_fail(call->result, SIMDCLIP_NOT_OFFERED, "geometry %zu: %s", index,
                       reason.message);
    }
    const size_t needed = sc_shape_dimensions(call->window->shape);
    if (needed > 2 && (!form->has_z || sc_wkb_dimensions(form) < needed)) {
        return sc_fail(call->result, SIMDCLIP_BAD_INPUT,
                       "geometry %zu lacks %s, which this window needs", index,
                       form->has_z ? "M, as w" : "Z");
    }
    return SIMDCLIP_OK;
}

static simdclip_status check_geometries(const call *call) {
    const simdclip_wkb *input = call->input;
    const bool takes_all = call->offered[0] && call->offered[1];
    enum { LOOK_AHEAD = 16 };
    for (size_t i = 0; i < input->count; i++) {
        const size_t size = (size_t)(input->offsets[i + 1] - input->offsets[i]);
        if (size == 0) {
            continue;
        }
        /* Only headers are read, and they lie too far apart for the CPU to foresee. */
        if (i + LOOK_AHEAD < input->count) {
            __builtin_prefetch(input->bytes + input->offsets[i + LOOK_AHEAD]);
        }
        if (takes_all && sc_wkb_is_plain_line(input->bytes + input->offsets[i], size)) {
            continue;
        }
        sc_wkb_reader reader = sc_wkb_open(input->bytes + input->offsets[i], size);
        sc_wkb_path path;
        while (sc_wkb_next_path(&reader, &path)) {
            const simdclip_status status =
                takes_all ? SIMDCLIP_OK : check_member(call, i, &reader.form, path.kind);
            if (status != SIMDCLIP_OK) {
                return status;
            }
        }
        if (reader.fault != NULL) {
            return sc_fail(call->result, SIMDCLIP_BAD_INPUT, "geometry %zu, byte %zu: %s", i,
                           reader.position, reader.fault);
        }
    }
    return SIMDCLIP_OK;
}

static simdclip_status check_buffers(const simdclip_wkb *input, const simdclip_wkb_output *output,
                                     simdclip_result *result) {
    const char *missing = NULL;
    if (input->bytes == NULL && input->byte_count > 0) {
        missing = "input->bytes";
    } else if (output->bytes == NULL && output->byte_capacity > 0) {
        missing = "output->bytes";
    } else if (output->offsets == NULL && output->capacity > 0) {
        missing = "output->offsets";
    } else {
        return sc_check_offsets(input->offsets, input->count, input->byte_count, "offsets", "bytes",
                                result);
    }
    return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "%s is NULL", missing);
}

static size_t first_of_batch(const simdclip_wkb *input, size_t batch) {
    return sc_first_from(input->offsets, input->count, batch * BATCH_BYTES);
}

static bool produce(void *context, void *state, size_t batch) {
    const call *call = context;
    worker *worker = state;
    worker->status = sc_wkb_batch_clip(&worker->batch, call->window, call->input,
                                       first_of_batch(call->input, batch),
                                       first_of_batch(call->input, batch + 1), &call->options);
    return worker->status != SIMDCLIP_OUT_OF_MEMORY;
}

static void reserve(void *context, void *state) {
    call *call = context;
    worker *worker = state;
    if (worker->status != SIMDCLIP_OK) {
        call->status = worker->status;
    }
    worker->first_row = call->result->count;
    worker->first_byte = call->result->byte_count;
    call->result->count += worker->batch.count;
    call->result->byte_count += worker->batch.byte_count;
    call->result->invalid_count += worker->batch.invalid;
}

static bool fits(const simdclip_wkb_output *output, size_t count, size_t byte_count) {
    return count <= output->capacity && byte_count <= output->byte_capacity;
}

static void deliver(void *context, void *state) {
    const call *call = context;
    const worker *worker = state;
    const sc_wkb_batch *batch = &worker->batch;
    const simdclip_wkb_output *output = call->output;
    if (batch->count == 0 ||
        !fits(output, worker->first_row + batch->count, worker->first_byte + batch->byte_count)) {
        return;
    }
    sc_deliver(output->bytes, worker->first_byte, batch->bytes.data, batch->byte_count, 1);
    const sc_wkb_row *rows = batch->rows.data;
    for (size_t i = 0, at = worker->first_row; i < batch->count; i++, at++) {
        output->offsets[at + 1] = (int64_t)(worker->first_byte + rows[i].end);
        if (output->source != NULL) {
            output->source[at] = rows[i].source;
        }
        if (output->flags != NULL) {
            output->flags[at] = rows[i].flags;
        }
        if (output->cell != NULL && sc_shape_has_cells(call->window->shape)) {
            output->cell[at] = rows[i].cell;
        }
    }
}

static void release(void *state) { sc_wkb_batch_free(&((worker *)state)->batch); }

static simdclip_status clip_batches(call *call) {
    const simdclip_wkb *input = call->input;
    if (input->count == 0) {
        return SIMDCLIP_OK;
    }
    const size_t threads = call->options.threads > 0 ? call->options.threads : 1;
    call->options.threads = 1;
    const sc_parallel_job job = {
        .context = call,
        .chunks = (size_t)(input->offsets[input->count] - input->offsets[0]) / BATCH_BYTES + 1,
        .worker_size = sizeof(worker),
        .produce = produce,
        .reserve = reserve,
        .deliver = deliver,
        .release = release,
    };
    if (!sc_parallel_run(&job, threads)) {
        return sc_fail(call->result, SIMDCLIP_OUT_OF_MEMORY, "out of memory");
    }
    if (call->status != SIMDCLIP_OK) {
        return sc_fail(call->result, call->status,
                       "a result has more pieces or vertices than WKB can count");
    }
    return SIMDCLIP_OK;
}

simdclip_status simdclip_clip_wkb(const simdclip_window *window, const simdclip_wkb *input,
                                  const simdclip_wkb_output *output,
                                  const simdclip_options *options, simdclip_result *result) {
    call call = {.window = window, .input = input, .output = output, .result = result};
    call.offered[1] = check_settings(window, options, true, result) == SIMDCLIP_OK;
    simdclip_status status = check_settings(window, options, false, result);
    call.offered[0] = status == SIMDCLIP_OK;
    if (!call.offered[0] && !call.offered[1]) {
        return status;
    }
    sc_result_clear(result);
    if (input == NULL || output == NULL) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "%s is NULL", input ? "output" : "input");
    }
    if (options != NULL) {
        call.options = *options;
        call.options.whole_by_index = false;
    }
    status = simdclip_isa_resolve(call.options.isa, &call.options.isa, result);
    status = status ? status : check_buffers(input, output, result);
    status = status ? status : check_geometries(&call);
    status = status ? status : clip_batches(&call);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    if (!fits(output, result->count, result->byte_count)) {
        return sc_fail(result, SIMDCLIP_OUTPUT_TOO_SMALL,
                       "the answer has %zu geometries in %zu bytes; there is room for %zu in %zu",
                       result->count, result->byte_count, output->capacity, output->byte_capacity);
    }
    if (output->offsets != NULL) {
        output->offsets[0] = 0;
    }
    return SIMDCLIP_OK;
}
