/* The part of new_calls.c that is compiled once for each type of coordinate. */

/* A quadrilateral with a hole, which the windows cut, and a triangle that they keep whole. */
static const REAL TYPED(ring_xy)[] = {-3, 1, 7, 2, 7, 7, -3, 6, 4, 3, 4, 5, 6, 3, 2, 1, 3, 0, 3, 1};

static void TYPED(clip_areas)(const simdclip_window *window, const simdclip_options *options) {
    const int64_t in_rings[] = {0, 4, 7, 10}, in_parts[] = {0, 2, 3};
    const TYPED(simdclip_areas) in = {TYPED(ring_xy), 10, 2, in_rings, 3, in_parts, 2, NULL, 0};
    const TYPED(simdclip_area_output) no_room = {0};
    check("sizing areas", TYPED(simdclip_clip_areas)(window, &in, &no_room, options, &result));

    simdclip_layer *layer;
    check("layer", TYPED(simdclip_layer_from_areas)(&in, NULL, &layer, &result));
    for (int prepared = 0; prepared < 2; prepared++) {
        REAL xy[2 * ROOM];
        int64_t rings[ROOM + 1], parts[ROOM + 1], offsets[ROOM + 1];
        size_t source[ROOM];
        uint8_t flags[ROOM];
        uint64_t cell[ROOM] = {0};
        const TYPED(simdclip_area_output) out = {xy,
                                                 ROOM,
                                                 rings,
                                                 ROOM,
                                                 parts,
                                                 ROOM,
                                                 offsets,
                                                 ROOM,
                                                 source,
                                                 flags,
                                                 window->zones ? cell : NULL};
        check(prepared ? "prepared areas" : "areas",
              prepared ? TYPED(simdclip_clip_layer_areas)(window, layer, &out, options, &result)
                       : TYPED(simdclip_clip_areas)(window, &in, &out, options, &result));
        PRINT(xy, 2 * result.vertex_count);
        PRINT(rings, result.ring_count + 1);
        PRINT(parts, result.part_count + 1);
        PRINT(offsets, result.count + 1);
        PRINT(source, result.count);
        PRINT(flags, result.count);
        PRINT(cell, result.count);
    }
    simdclip_layer_destroy(layer);
}

static void TYPED(clip_lines)(const simdclip_window *window, const simdclip_options *options) {
    const int64_t in_offsets[] = {0, 4, 7, 10};
    const TYPED(simdclip_polylines) in = {TYPED(ring_xy), 10, 2, in_offsets, 3};
    simdclip_layer *layer;
    check("layer", TYPED(simdclip_layer_from_polylines)(&in, NULL, &layer, &result));
    printf("  holds memory: %d\n", simdclip_layer_bytes(layer) > 0);

    REAL xy[2 * ROOM];
    int64_t offsets[ROOM + 1];
    size_t source[ROOM];
    uint8_t flags[ROOM];
    uint64_t cell[ROOM] = {0};
    const TYPED(simdclip_polyline_output)
        out = {xy, ROOM, offsets, ROOM, source, flags, window->zones ? cell : NULL};
    check("prepared lines",
          TYPED(simdclip_clip_layer_polylines)(window, layer, &out, options, &result));
    PRINT(xy, 2 * result.vertex_count);
    PRINT(offsets, result.count + 1);
    PRINT(source, result.count);
    PRINT(flags, result.count);
    PRINT(cell, result.count);
    simdclip_layer_destroy(layer);
}

static void TYPED(clip_indexed)(const simdclip_window *window) {
    const uint16_t indices[] = {0, 2, 3, 0, 7, 9, 6, 3};
    const TYPED(simdclip_indexed) in = {TYPED(ring_xy), 10, 2, 0, indices, 2, 4};
    REAL rows[4 * ROOM];
    size_t source[ROOM];
    const TYPED(simdclip_segment_output) out = {.x0 = rows,
                                                .y0 = rows + 1,
                                                .x1 = rows + 2,
                                                .y1 = rows + 3,
                                                .stride = 4,
                                                .capacity = ROOM,
                                                .source = source};
    check("indexed", TYPED(simdclip_clip_indexed)(window, &in, &out, NULL, &result));
    PRINT(rows, 4 * result.count);
    PRINT(source, result.count);
}

static void TYPED(make_calls)(void) {
    const simdclip_window rectangle = {.xmin = 0, .ymin = 0, .xmax = 5, .ymax = 8};
    const simdclip_options both = {.keep = SIMDCLIP_KEEP_BOTH, .whole_by_index = true};
    TYPED(clip_areas)(&rectangle, &both);
    TYPED(clip_lines)(&rectangle, &both);
    TYPED(clip_indexed)(&rectangle);

    simdclip_zones *zones = two_zones(TYPE);
    const simdclip_window zoned = {.shape = SIMDCLIP_ZONES, .zones = zones};
    const simdclip_options half_open = {.edges = SIMDCLIP_EDGES_HALF_OPEN, .threads = 2};
    TYPED(clip_areas)(&zoned, NULL);
    TYPED(clip_lines)(&zoned, &half_open);
    simdclip_zones_destroy(zones);
}
