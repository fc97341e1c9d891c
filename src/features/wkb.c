/* The call for well-known binary. It checks every geometry first, so that malformed input is
 * refused before anything is written, and then starts the work. */
#include "wkb.h"

#include "batch.h"
#include "core/float_mode.h"
#include "core/report.h"
#include "limit.h"
#include "output/runner.h"

typedef struct checker {
    const simdclip_window *window;
    const simdclip_options *options;
    const simdclip_wkb *input;
    sc_task task;
    sc_call call;
    simdclip_result *result;
    bool offered[2]; /* whether the window and options suit points and lines, and areas */
} checker;

static simdclip_status prepare_call(checker *c, bool for_areas, simdclip_result *result) {
    return sc_call_prepare(c->window, c->options, SIMDCLIP_F64, for_areas ? SC_AREAS : SC_POLYLINES,
                           &c->task, &c->call, result);
}

static simdclip_status check_member(checker *c, size_t index, const sc_wkb_form *form,
                                    sc_wkb_kind kind) {
    if (!sc_wkb_wanted(c->options->kinds, kind)) {
        return SIMDCLIP_OK;
    }
    if (!c->offered[kind == SC_WKB_AREAS]) {
        simdclip_result reason;
        prepare_call(c, kind == SC_WKB_AREAS, &reason);
        return sc_fail(c->result, SIMDCLIP_NOT_OFFERED, "geometry %zu: %s", index, reason.message);
    }
    const size_t needed = sc_shape_dimensions(c->window->shape);
    if (needed > 2 && (!form->has_z || sc_wkb_dimensions(form) < needed)) {
        return sc_fail(c->result, SIMDCLIP_BAD_INPUT,
                       "geometry %zu lacks %s, which this window needs", index,
                       form->has_z ? "M, as w" : "Z");
    }
    return SIMDCLIP_OK;
}

static simdclip_status check_geometries(checker *c) {
    const simdclip_wkb *input = c->input;
    const bool takes_all = c->offered[0] && c->offered[1];
    enum { LOOK_AHEAD = 16 };
    for (size_t i = 0; i < input->count; i++) {
        const size_t size = (size_t)(input->offsets[i + 1] - input->offsets[i]);
        if (!sc_task_continues(&c->task, 1)) {
            return sc_fail_plainly(c->result, SIMDCLIP_STOPPED);
        }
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
        sc_wkb_reader reader;
        sc_wkb_start(&reader, input->bytes + input->offsets[i], size);
        sc_wkb_path path;
        while (sc_wkb_next_path(&reader, &path)) {
            const simdclip_status status =
                takes_all ? SIMDCLIP_OK : check_member(c, i, &reader.form, path.kind);
            if (status != SIMDCLIP_OK) {
                return status;
            }
        }
        if (reader.fault != NULL) {
            return sc_fail(c->result, SIMDCLIP_BAD_INPUT, "geometry %zu, byte %zu: %s", i,
                           reader.position, reader.fault);
        }
    }
    return SIMDCLIP_OK;
}

static simdclip_status check_buffers(const simdclip_wkb *input, const sc_output *output,
                                     simdclip_result *result) {
    const char *missing = NULL;
    if (input->bytes == NULL && input->byte_count > 0) {
        missing = "input->bytes";
    } else if (output->coordinates == NULL && output->capacity.vertices > 0) {
        missing = "output->bytes";
    } else if (output->offsets == NULL && output->capacity.pieces > 0) {
        missing = "output->offsets";
    } else {
        return sc_check_offsets(input->offsets, input->count, input->byte_count, "offsets", "bytes",
                                result);
    }
    return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "%s is NULL", missing);
}

SC_NO_INLINE simdclip_status check_and_clip(checker *c, sc_output *output) {
    c->offered[1] = prepare_call(c, true, c->result) == SIMDCLIP_OK;
    simdclip_status status = prepare_call(c, false, c->result);
    c->offered[0] = status == SIMDCLIP_OK;
    if (!c->offered[0] && !c->offered[1]) {
        return status;
    }
    sc_result_clear(c->result);
    status = check_buffers(c->input, output, c->result);
    status = status ? status : check_geometries(c);
    status = status ? status : sc_check_wkb_limit(c->input, c->options->kinds, &c->call, c->result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    c->call.window.whole_by_index = false;
    const sc_wkb_input input = {*c->input, c->options->kinds, c->options->keep_misses};
    if (sc_output_open(output, &c->task, SIMDCLIP_WKB, 1, sc_shape_has_cells(c->window->shape))) {
        sc_run_items(&(sc_items){&input, input.wkb.count, sc_clip_wkb_range, sc_wkb_position,
                                 SC_WKB_BATCH_BYTES},
                     &c->call, output);
    }
    status = sc_output_close(output, c->result);
    return status == SIMDCLIP_NOT_OFFERED
               ? sc_fail(c->result, status,
                         "a result has more pieces or vertices than WKB can count")
               : status;
}

simdclip_status sc_clip_wkb(const simdclip_window *window, const simdclip_wkb *input,
                            sc_output *output, const simdclip_options *options,
                            simdclip_result *result) {
    static const simdclip_options defaults;
    checker c = {window,
                 options ? options : &defaults,
                 input,
                 {.pool = sc_output_pool(output)},
                 .result = result};
    const sc_float_mode mode = sc_float_mode_enter();
    const simdclip_status status = check_and_clip(&c, output);
    sc_float_mode_leave(mode);
    return status;
}

simdclip_status simdclip_clip_wkb(const simdclip_window *window, const simdclip_wkb *input,
                                  const simdclip_wkb_output *output,
                                  const simdclip_options *options, simdclip_result *result) {
    if (!input || !output || !result) {
        return sc_fail_for_null(result);
    }
    sc_output fixed = {.capacity = {.pieces = output->capacity, .vertices = output->byte_capacity},
                       .offsets = output->offsets,
                       .coordinates = output->bytes,
                       .source = output->source,
                       .flags = output->flags,
                       .cell = output->cell};
    return sc_clip_wkb(window, input, &fixed, options, result);
}
