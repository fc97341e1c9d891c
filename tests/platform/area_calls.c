#include "calls.h"

#include <string.h>

/* Both structs stand for those of the sample's type, which differ only in what a pointer points to.
 */
static simdclip_status clip(const sample *s, const simdclip_window *window,
                            const simdclip_areas_f64 *in, const simdclip_area_output_f64 *out,
                            const simdclip_options *options, simdclip_result *result) {
    if (s->type == SIMDCLIP_F64) {
        return s->layer ? simdclip_clip_layer_areas_f64(window, s->layer, out, options, result)
                        : simdclip_clip_areas_f64(window, in, out, options, result);
    }
    simdclip_areas_f32 from;
    simdclip_area_output_f32 to;
    memcpy(&from, in, sizeof from);
    memcpy(&to, out, sizeof to);
    return s->layer ? simdclip_clip_layer_areas_f32(window, s->layer, &to, options, result)
                    : simdclip_clip_areas_f32(window, &from, &to, options, result);
}

/* Offsets that take from 1 to `most` of the items at a time. */
static int64_t *draw_groups(sample *s, size_t items, uint32_t most, size_t *count) {
    int64_t *offsets = block(s, items + 1, sizeof *offsets);
    for (size_t end = *count = 0; end < items;) {
        end += 1 + draw_below(s, most);
        offsets[++*count] = (int64_t)(end < items ? end : items);
    }
    return offsets;
}

static void prepare(sample *s, const simdclip_areas_f64 *in) {
    simdclip_areas_f32 narrow;
    memcpy(&narrow, in, sizeof narrow);
    simdclip_result result;
    expect(s->type == SIMDCLIP_F64
               ? simdclip_layer_from_areas_f64(in, &s->options, &s->layer, &result)
               : simdclip_layer_from_areas_f32(&narrow, &s->options, &s->layer, &result),
           SIMDCLIP_OK, &result);
}

static void hash_calls(sample *s, const simdclip_window *window, size_t axes, bool prepared) {
    simdclip_options options;
    for (size_t number = 0; choose_options(s, window, number, &options); number++) {
        simdclip_areas_f64 in = {.vertex_count = number ? s->count / 4 : s->count,
                                 .dimensions = axes + number};
        in.coordinates = draw_vertices(s, in.vertex_count, in.dimensions);
        in.ring_offsets = draw_groups(s, in.vertex_count, 9, &in.ring_count);
        in.part_offsets = draw_groups(s, in.ring_count, 2, &in.part_count);
        in.offsets = draw_groups(s, in.part_count, 2, &in.count);
        options.whole_by_index = prepared && number != 1;
        if (prepared) {
            prepare(s, &in);
        }
        simdclip_result r;
        const simdclip_status status =
            clip(s, window, &in, &(simdclip_area_output_f64){0}, &options, &r);
        expect(status, r.count ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK, &r);
        const size_t word = sizeof(int64_t), numbers = r.vertex_count * in.dimensions;
        const simdclip_area_output_f64 out = {block(s, numbers, number_size(s)),
                                              r.vertex_count,
                                              block(s, r.ring_count + 1, word),
                                              r.ring_count,
                                              block(s, r.part_count + 1, word),
                                              r.part_count,
                                              block(s, r.count + 1, word),
                                              r.count,
                                              block(s, r.count, sizeof(size_t)),
                                              block(s, r.count, 1),
                                              block(s, r.count, word)};
        expect(clip(s, window, &in, &out, &options, &r), SIMDCLIP_OK, &r);
        hash_counts(s, &r);
        hash_numbers(s, out.coordinates, numbers);
        hash_integers(s, out.ring_offsets, r.ring_count + 1, word);
        hash_integers(s, out.part_offsets, r.part_count + 1, word);
        hash_integers(s, out.offsets, r.count + 1, word);
        hash_integers(s, out.source, r.count, sizeof(size_t));
        hash_integers(s, out.flags, r.count, 1);
        hash_integers(s, out.cell, r.count, word);
        simdclip_layer_destroy(s->layer);
        s->layer = NULL;
        free_blocks(s);
    }
}

void hash_areas(sample *s, const simdclip_window *window, size_t axes) {
    hash_calls(s, window, axes, false);
}

void hash_prepared_areas(sample *s, const simdclip_window *window, size_t axes) {
    hash_calls(s, window, axes, true);
}
