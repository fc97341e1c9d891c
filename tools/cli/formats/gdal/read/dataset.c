#include "dataset.h"

#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../../text/text_reader.h"
#include "../session.h"
#include "archive.h"
#include "damage.h"
#include "gdal_reader.h"
#include "geojson_layer.h"
#include "sheet.h"

#include <cpl_string.h>
#include <stdlib.h>

static bool starts_a_path(const char *name, const char *at) {
    const char *word = at - 1;
    while (word > name && word[-1] != '/') {
        word--;
    }
    return strchr(":,={\"", at[-1]) || (at[-1] == '/' && strncmp(word, "vsi", 3) == 0);
}

/* A name such as GPKG:a.gpkg:roads or /vsizip/{a.zip}/a.shp has the path of a file within it. */
static void add_files_in_name(const read_request *request, const char *name) {
    if (path_is_file(name)) {
        request_add_file(request, name);
        return;
    }
    for (const char *begin = name + (*name != '\0'); *begin; begin++) {
        for (const char *end = begin; starts_a_path(name, begin) && *end;) {
            end += 1 + strcspn(end + 1, "/\\:,?}\"");
            char *path = new_string("%.*s", (int)(end - begin), begin);
            if (path_is_file(path)) {
                request_add_file(request, path);
            }
            free(path);
        }
    }
}

static void add_files(const read_request *request, GDALDatasetH dataset) {
    char **files = GDALGetFileList(dataset);
    for (char **file = files; file && *file; file++) {
        add_files_in_name(request, *file);
    }
    CSLDestroy(files);
}

static void refuse_dataset(const read_request *request) {
    char head[8] = {0};
    FILE *file = path_is_file(request->path) ? fopen(request->path, "rb") : NULL;
    size_t size = file ? fread(head, 1, sizeof head, file) : 0;
    char *cause = session_new_error();
    bool is_unknown = file && strstr(cause, "not recognized");
    const char *advice = is_unknown ? format_advice(head, size) : NULL;
    if (is_unknown && !advice) {
        advice = "if it is a table or WKT, add --input-format=csv or --input-format=wkt";
    }
    session_forget_error();
    say("%s: cannot open it: %s%s%s", request->path, cause, advice ? " Hint: " : "",
        advice ? advice : "");
    free(cause);
    if (file) {
        fclose(file);
    }
}

static char *new_layer_list(GDALDatasetH dataset) {
    bytes names = {0};
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        bytes_add_item(&names, OGR_L_GetName(GDALDatasetGetLayer(dataset, i)));
    }
    bytes_string(&names);
    return names.data;
}

/* GDAL shows every GPX file as five layers, of which two repeat the vertices of the others. */
static bool is_own_layer(GDALDatasetH dataset, OGRLayerH source) {
    if (!dataset_is(dataset, "GPX")) {
        return true;
    }
    OGRFeatureH first = is_gpx_vertex_layer(dataset, source) ? NULL : OGR_L_GetNextFeature(source);
    OGR_F_Destroy(first);
    return first != NULL;
}

static void add_layer(layer_choice *choice, OGRLayerH source, bool as_table) {
    if (!as_table && OGR_L_GetGeomType(source) != wkbNone) {
        choice->layers[choice->layer_count++] = source;
    } else if (OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(source)) > 0) {
        choice->tables[choice->table_count++] = (plain_table){OGR_L_GetName(source), source};
    }
}

static bool choose_layers(layer_choice *choice, const read_request *request) {
    GDALDatasetH dataset = choice->dataset;
    string_list names = request->layers;
    size_t count = names.count ? names.count : (size_t)GDALDatasetGetLayerCount(dataset);
    bool as_table = request->columns.count || request->track.count;
    choice->layers = resize(NULL, count + 1, sizeof(OGRLayerH));
    choice->tables = resize(NULL, count + 1, sizeof(plain_table));
    for (size_t i = 0; i < count; i++) {
        OGRLayerH source = names.count ? GDALDatasetGetLayerByName(dataset, names.items[i])
                                       : GDALDatasetGetLayer(dataset, (int)i);
        if (!source) {
            char *list = new_layer_list(dataset);
            say("%s: no layer '%s'; it has: %s", request->path, names.count ? names.items[i] : "",
                list);
            free(list);
            return false;
        }
        if (names.count || is_own_layer(dataset, source)) {
            add_layer(choice, source, as_table);
        }
    }
    if (choice->layer_count + choice->table_count == 0 && dataset_is(dataset, "GPX")) {
        add_layer(choice, GDALDatasetGetLayerByName(dataset, "tracks"), as_table);
    }
    /* QGIS keeps the styles of all layers in one table. */
    bool wants_styles = names.count && choice->layer_count && dataset_is(dataset, "GPKG") &&
                        CSLFindString((char **)names.items, "layer_styles") < 0;
    OGRLayerH styles = wants_styles ? GDALDatasetGetLayerByName(dataset, "layer_styles") : NULL;
    if (styles) {
        add_layer(choice, styles, true);
    }
    return session_check(true, request->path, "cannot read a layer") &&
           (choice->layer_count + choice->table_count > 0 ||
            FAIL("%s: no layer with geometry", request->path));
}

static reader *open_chosen(GDALDatasetH dataset, const read_request *request) {
    layer_choice choice = {.dataset = dataset};
    bool ok = damage_check(dataset, request->path) && choose_layers(&choice, request);
    if (ok && choice.layer_count > 0) {
        return gdal_reader_open(&choice, request);
    }
    if (ok && choice.table_count > 1) {
        exit_for_usage(
            "%s has several tables (%s); choose the one with the coordinates with %slayer",
            request->path, new_layer_list(dataset), flag_prefix(request));
    }
    OGRLayerH sheet = ok ? choice.tables[0].native : NULL;
    free((void *)choice.layers);
    free(choice.tables);
    if (sheet) {
        return sheet_reader_open(dataset, sheet, request);
    }
    GDALClose(dataset);
    return NULL;
}

static reader *open_text_member(const char *name, const read_request *request) {
    read_request member = *request;
    member.path = name;
    member.format = format_of_input(name);
    member.files = NULL;
    text_origin origin = {.stream = archive_open_file(name), .open_file = archive_open_file};
    return session_check(origin.stream != NULL, name, "cannot open it")
               ? text_reader_open(&origin, &member)
               : NULL;
}

reader *dataset_open(const read_request *request) {
    bool is_text = false;
    char *name = archive_new_name(request, &is_text);
    if (!name) {
        return NULL;
    }
    add_files_in_name(request, name);
    reader *opened = NULL;
    const char *geojson = geojson_layer_file(name);
    if (is_text && !request->where && request->format != FORMAT_GDAL) {
        opened = open_text_member(name, request);
    } else if (geojson) {
        opened = geojson_layer_open(geojson, request);
    } else {
        GDALDatasetH dataset = session_open(name, request->encoding);
        if (dataset) {
            add_files(request, dataset);
            opened = open_chosen(dataset, request);
        } else {
            refuse_dataset(request);
        }
    }
    free(name);
    return opened;
}
