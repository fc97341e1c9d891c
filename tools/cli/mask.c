#include "mask.h"

#include "base/message.h"
#include "run/input.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool add_rings(mask *polygons, const batch *read, const layer *table) {
    for (size_t i = 0; i < read->feature_count; i++) {
        const feature *item = &read->features[i];
        batch_add_feature(&polygons->rings, item->place);
        /* A repaired polygon may come as a collection, with the lines and points that fell off. */
        bool has_area = item->part_count > 0 &&
                        memchr(read->kinds + item->first_part, PART_SHELL, item->part_count);
        for (size_t part = item->first_part; part < item->first_part + item->part_count; part++) {
            part_kind kind = read->kinds[part];
            if (kind != PART_SHELL && kind != PART_HOLE) {
                if (has_area) {
                    continue;
                }
                return FAIL("%s%" PRId64 ": a %s, but --polygon takes only polygons", table->place,
                            item->place, kind == PART_LINE ? "line" : "point");
            }
            for (int64_t v = read->offsets[part]; v < read->offsets[part + 1]; v++) {
                memcpy(batch_add_vertices(&polygons->rings, 1),
                       read->coordinates + (size_t)v * read->dimensions, 2 * sizeof(double));
            }
            batch_end_part(&polygons->rings, kind);
        }
    }
    return true;
}

static bool read_layer(mask *polygons, reader *source) {
    batch read = {0};
    bool ok = source->open_layer(source, 0);
    do {
        batch_clear(&read);
        ok = ok && source->read(source, &read, 1 << 16) &&
             add_rings(polygons, &read, &source->layer);
    } while (ok && read.feature_count > 0);
    batch_free(&read);
    polygons->crs = source->layer.crs ? new_string("%s", source->layer.crs) : NULL;
    return ok;
}

static void find_parts(mask *polygons) {
    const batch *rings = &polygons->rings;
    polygons->parts = resize(NULL, rings->part_count + 1, sizeof(int64_t));
    for (size_t ring = 0; ring < rings->part_count; ring++) {
        if (rings->kinds[ring] == PART_SHELL) {
            polygons->parts[polygons->part_count++] = (int64_t)ring;
        }
    }
    polygons->parts[polygons->part_count] = (int64_t)rings->part_count;
}

simdclip_rings mask_rings(const mask *polygons) {
    const batch *rings = &polygons->rings;
    return (simdclip_rings){rings->coordinates, rings->vertex_count, rings->offsets,
                            rings->part_count,  polygons->parts,     polygons->part_count};
}

bool mask_read(mask *polygons, const read_request *request) {
    batch_clear(&polygons->rings);
    polygons->is_inline = is_inline_mask(request);
    reader *source = input_open(request);
    if (!source) {
        return false;
    }
    if (source->layer_count > 1) {
        exit_for_usage("%s has %zu layers; choose one with --polygon-layer", request->path,
                       source->layer_count);
    }
    bool ok = read_layer(polygons, source);
    source->close(source);
    find_parts(polygons);
    ok = ok && (polygons->rings.part_count > 0 ||
                FAIL("--polygon: found no polygon in %s%s", request->path,
                     request->where ? " that passes --polygon-where" : ""));
    return ok || mask_refuse(polygons);
}

bool mask_refuse(const mask *polygons) {
    if (polygons->is_inline) {
        exit(EXIT_BAD_USAGE);
    }
    return false;
}

void mask_free(mask *polygons) {
    batch_free(&polygons->rings);
    free(polygons->parts);
    free(polygons->crs);
}
