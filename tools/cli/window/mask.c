#include "mask.h"

#include "../base/message.h"
#include "../run/input.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Takes over GDAL's feature. */
static void add_feature(mask *polygons, const batch *read, const feature *item) {
    batch *rings = &polygons->rings;
    const reader *source = polygons->source;
    batch_add_feature(rings, item->place)->native = item->native;
    size_t offset = item->values;
    for (size_t i = 0; polygons->request->is_zones && i < source->layer.column_count; i++) {
        if (source->layer.columns[i].role != COLUMN_CARRIED) {
            continue;
        }
        if (item->native) {
            source->natives->add_field_text(&rings->values, item->native, i);
        } else {
            bytes_add_string(&rings->values, read->values.data + offset);
            offset += strlen(read->values.data + offset) + 1;
        }
        bytes_add_char(&rings->values, '\0');
    }
}

static void choose_fields(mask *polygons, string_list fields) {
    layer *table = &polygons->source->layer;
    const char *unknown = fields.count ? layer_select(table, fields) : NULL;
    if (unknown) {
        char *others = layer_list_columns(table, COLUMN_SKIPPED);
        exit_for_usage("--zone-fields: %s has no field '%s'%s%s", polygons->request->path, unknown,
                       *others ? "; the others are: " : "", others);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        add_string(&polygons->field_names, new_string("%s", table->columns[i].name));
    }
}

/* A ring of under three points covers nothing, and real data has such rings. But if it is all that
 * was typed as a flag, it is a mistake, and is left for the library to refuse. */
static bool is_collapsed(const mask *polygons, const batch *read, size_t ring) {
    enum { FEWEST_VERTICES = 4 }; /* a ring repeats its first vertex */
    return read->offsets[ring + 1] - read->offsets[ring] < FEWEST_VERTICES &&
           !(polygons->is_inline && read->part_count == 1);
}

static bool add_rings(mask *polygons, const batch *read, const feature *item) {
    /* A repaired polygon may come as a collection, with the lines and points that fell off. */
    bool has_area = item->part_count > 0 &&
                    memchr(read->kinds + item->first_part, PART_SHELL, item->part_count);
    /* A polygon is filled even-odd, so whichever of its rings is kept first serves as its shell. */
    bool lacks_shell = true;
    for (size_t part = item->first_part; part < item->first_part + item->part_count; part++) {
        part_kind kind = read->kinds[part];
        if (kind != PART_SHELL && kind != PART_HOLE) {
            if (has_area) {
                continue;
            }
            return FAIL("%s%" PRId64 ": a %s, but %s takes only polygons",
                        polygons->source->layer.place, item->place,
                        kind == PART_LINE ? "line" : "point", mask_flag(polygons->request));
        }
        lacks_shell |= kind == PART_SHELL;
        if (is_collapsed(polygons, read, part)) {
            continue;
        }
        for (int64_t v = read->offsets[part]; v < read->offsets[part + 1]; v++) {
            memcpy(batch_add_vertices(&polygons->rings, 1),
                   read->coordinates + (size_t)v * read->dimensions, 2 * sizeof(double));
        }
        batch_end_part(&polygons->rings, lacks_shell ? PART_SHELL : PART_HOLE);
        lacks_shell = false;
    }
    return true;
}

static bool read_layer(mask *polygons, string_list fields) {
    reader *source = polygons->source;
    if (!source->open_layer(source, 0)) {
        return false;
    }
    source->layer.is_text = source->is_text;
    choose_fields(polygons, fields);
    batch read = {0};
    bool ok = true;
    do {
        batch_clear(&read);
        ok = source->read(source, &read, 1 << 16);
        for (size_t i = 0; i < read.feature_count; i++) {
            if (ok || read.features[i].native) {
                add_feature(polygons, &read, &read.features[i]);
            }
            ok = ok && add_rings(polygons, &read, &read.features[i]);
        }
    } while (ok && read.feature_count > 0);
    batch_free(&read);
    polygons->crs = source->layer.crs ? new_string("%s", source->layer.crs) : NULL;
    return ok;
}

static void close_source(mask *polygons) {
    reader *source = polygons->source;
    for (size_t i = 0; source && i < polygons->rings.feature_count; i++) {
        if (polygons->rings.features[i].native) {
            source->natives->release(polygons->rings.features[i].native);
        }
    }
    if (source) {
        source->close(source);
    }
    polygons->source = NULL;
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

bool mask_read(mask *polygons, const read_request *request, string_list fields) {
    polygons->request = request;
    batch_clear(&polygons->rings);
    polygons->is_inline = is_inline_mask(request);
    reader *source = polygons->source = input_open(request);
    if (!source) {
        return false;
    }
    if (source->layer_count > 1) {
        exit_for_usage("%s has %zu layers; choose one with %slayer", request->path,
                       source->layer_count, flag_prefix(request));
    }
    bool ok = read_layer(polygons, fields);
    if (!request->is_zones) {
        close_source(polygons);
    }
    find_parts(polygons);
    if (ok && polygons->rings.part_count == 0) {
        say("warning: %s: found no polygon in %s%s%s%s, so it covers nothing", mask_flag(request),
            request->path, request->where ? " that passes " : "",
            request->where ? flag_prefix(request) : "", request->where ? "where" : "");
        /* There is nothing to move to the input's CRS. */
        free(polygons->crs);
        polygons->crs = NULL;
    }
    return ok || mask_refuse(polygons);
}

bool mask_refuse(const mask *polygons) {
    if (polygons->is_inline) {
        exit(EXIT_BAD_USAGE);
    }
    return false;
}

void mask_free(mask *polygons) {
    close_source(polygons);
    free_strings(&polygons->field_names);
    batch_free(&polygons->rings);
    free(polygons->parts);
    free(polygons->crs);
}
