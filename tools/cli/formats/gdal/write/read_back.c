#include "read_back.h"

#include "../../../base/message.h"
#include "../session.h"
#include "layer_crs.h"

#include <cpl_string.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool differ(checksum one, checksum other) {
    return one.count != other.count || one.sum != other.sum;
}

/* GPX and GeoRSS give the fields that are not their own a prefix. */
static int find_field(OGRLayerH source, const char *name) {
    int index = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(source), name);
    return index >= 0
               ? index
               : OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(source), CPLSPrintf("ogr_%s", name));
}

static void count_layer(digest *found, OGRLayerH source) {
    int *indices = resize(NULL, found->field_count, sizeof(int));
    for (size_t i = 0; i < found->field_count; i++) {
        indices[i] = find_field(source, found->fields[i].name);
        found->fields[i].is_present |= indices[i] >= 0;
    }
    for (OGRFeatureH item; (item = OGR_L_GetNextFeature(source)); OGR_F_Destroy(item)) {
        digest_add_feature(found, item);
        digest_add_id(found, OGR_F_GetFID(item));
        for (size_t i = 0; i < found->field_count; i++) {
            if (indices[i] >= 0) {
                digest_add_value(found, i, item, indices[i]);
            }
        }
    }
    free(indices);
}

static void compare_extra_axis(checksum given, checksum found, const char *axis,
                               const char *shown) {
    if (given.count > 0 && differ(given, found)) {
        say("warning: %s %s %s values", shown,
            found.count ? "rounds or changes" : "has no place for", axis);
    }
}

static void compare_geometries(const digest *given, const digest *found, const char *shown) {
    if (given->positions.count != found->positions.count) {
        say("warning: %s changes the geometry: %" PRIu64 " vertices were written, and %" PRIu64
            " are read back",
            shown, given->positions.count, found->positions.count);
    } else if (differ(given->positions, found->positions)) {
        say("warning: %s rounds or changes coordinates", shown);
    }
    if (given->shells != found->shells) {
        say("warning: %s changes polygons: %" PRIu64 " were written, and %" PRIu64 " are read back",
            shown, given->shells, found->shells);
    }
    compare_extra_axis(given->heights, found->heights, "Z", shown);
    compare_extra_axis(given->measures, found->measures, "M", shown);
}

static void compare_styles(const digest *given, const digest *found, const char *shown) {
    bool lost_style = false;
    for (size_t i = 0; i < STYLE_TOOL_COUNT; i++) {
        lost_style |= found->styles[i] < given->styles[i];
    }
    if (lost_style) {
        say("warning: %s does not keep all styles", shown);
    }
}

/* Frees the names. */
static void warn_of(bytes *names, const char *shown, const char *what) {
    if (names->size) {
        say("warning: %s %s %s", shown, what, bytes_string(names));
    }
    free(names->data);
}

static void compare_fields(const digest *given, const digest *found, const char *shown) {
    bytes missing = {0};
    bytes changed = {0};
    for (size_t i = 0; i < given->field_count; i++) {
        const field_digest *before = &given->fields[i];
        const field_digest *after = &found->fields[i];
        if (before->values.count > 0 && differ(before->values, after->values) &&
            before->weighted != after->weighted) {
            bytes_add_item(after->is_present ? &changed : &missing, before->name);
        }
    }
    warn_of(&missing, shown, "has no place for the fields");
    warn_of(&changed, shown, "rounds or changes values of the fields");
}

/* A GPX file shows its tracks and routes twice: as lines, and as points. */
static bool is_gpx_repeat(const written *expected, GDALDatasetH dataset, OGRLayerH source) {
    bool written_as_points = false;
    for (size_t i = 0; i < expected->layer_count; i++) {
        const char *name = expected->layers[i].name;
        written_as_points |=
            (strcmp(name, "track_points") == 0 || strcmp(name, "route_points") == 0) &&
            *name == *OGR_L_GetName(source);
    }
    return dataset_is(dataset, "GPX") && written_as_points != is_gpx_vertex_layer(dataset, source);
}

static bool compare_features(const written *expected, GDALDatasetH dataset, const char *shown) {
    const digest *given = &expected->features;
    digest found = {0};
    for (size_t i = 0; i < given->field_count; i++) {
        digest_field(&found, given->fields[i].name);
    }
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH source = GDALDatasetGetLayer(dataset, i);
        if (OGR_L_GetGeomType(source) != wkbNone && !is_gpx_repeat(expected, dataset, source)) {
            count_layer(&found, source);
        }
    }
    bool ok = found.positions.count > 0 || given->positions.count == 0 ||
              FAIL("%s: this format has no place for the geometry, as none of it is read back; a "
                   "GeoPackage or a CSV file has",
                   shown);
    if (ok) {
        compare_geometries(given, &found, shown);
        compare_fields(given, &found, shown);
    }
    /* For other formats the reader has said it. */
    if (ok && driver_has(GDALGetDatasetDriver(dataset), GDAL_DCAP_FEATURE_STYLES)) {
        compare_styles(given, &found, shown);
    }
    if (ok && !expected->skips_ids && differ(given->ids, found.ids)) {
        say("warning: %s changes feature ids; --id-column=NAME makes them a field", shown);
    }
    digest_free(&found);
    return ok;
}

/* Some formats name their layers themselves. */
static OGRLayerH find_layer(GDALDatasetH dataset, const written_layer *given) {
    OGRLayerH named = GDALDatasetGetLayerByName(dataset, given->name);
    return named ? named : GDALDatasetGetLayer(dataset, 0);
}

/* Returns whether it warned. */
static bool compare_crs(const written_layer *given, OGRLayerH source, const char *shown) {
    OGRSpatialReferenceH found = source ? OGR_L_GetSpatialRef(source) : NULL;
    if (!given->crs || (found && crs_are_alike(given->crs, found))) {
        return false;
    }
    if (found) {
        say("warning: %s does not keep the CRS: %s is read back as %s", shown,
            OSRGetName(given->crs), OSRGetName(found));
    } else {
        say("warning: %s has no place for the CRS, %s", shown, OSRGetName(given->crs));
    }
    return true;
}

static void compare_layers(const written *expected, GDALDatasetH dataset, const char *shown) {
    bool warned_of_crs = false;
    bytes lost = {0};
    for (size_t i = 0; i < expected->layer_count; i++) {
        const written_layer *given = &expected->layers[i];
        OGRLayerH source = find_layer(dataset, given);
        warned_of_crs = warned_of_crs || compare_crs(given, source, shown);
        char **found = metadata_new(dataset, source);
        for (char **item = given->metadata; item && *item; item++) {
            if (CSLFindString(found, *item) < 0 &&
                (i == 0 || CSLFindString(given[-1].metadata, *item) < 0)) {
                bytes_add_item(&lost, "");
                bytes_add(&lost, *item, strcspn(*item, "="));
            }
        }
        CSLDestroy(found);
    }
    warn_of(&lost, shown, "has no place for the metadata");
}

bool read_back(const written *expected, const char *path, const char *shown) {
    if (expected->rows == 0) {
        return true;
    }
    /* A reader's complaints would name the hidden folder, and the comparison says what matters. */
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH dataset = session_open(path, NULL);
    bool ok = !dataset || expected->skips_features || compare_features(expected, dataset, shown);
    if (!dataset) {
        say("warning: GDAL cannot read %s back, so what it keeps of the coordinates, Z, M, CRS, "
            "ids "
            "and fields is unchecked",
            shown);
    } else {
        if (ok) {
            compare_layers(expected, dataset, shown);
        }
        GDALClose(dataset);
    }
    CPLPopErrorHandler();
    return ok;
}

void written_free(written *expected) {
    for (size_t i = 0; i < expected->layer_count; i++) {
        free(expected->layers[i].name);
        CSLDestroy(expected->layers[i].metadata);
        if (expected->layers[i].crs) {
            OSRRelease(expected->layers[i].crs);
        }
    }
    free(expected->layers);
    digest_free(&expected->features);
}
