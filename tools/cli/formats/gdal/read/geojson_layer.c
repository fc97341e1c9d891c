#include "geojson_layer.h"

#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../../geojson/detect.h"
#include "../../geojson/losses.h"
#include "../field_text.h"
#include "../session.h"
#include "archive.h"
#include "native.h"

#include <cpl_string.h>
#include <math.h>
#include <stdlib.h>

enum { HEAD_BYTES = 1 << 16 };

/* A feature with this id stays in the layer while a filter is used. With only small ids, the layer
 * would keep its features in an array, and search it from the start for each one. */
static const int64_t LAST_ID = INT64_MAX - 1;

typedef struct geojson_layer {
    reader base;
    geojson_input input;
    geojson_losses losses;
    read_request request;
    GDALDatasetH dataset;
    OGRLayerH source;
    bool filter_reads_geometry;
    bytes text;
} geojson_layer;

static bool is_pipe(const char *file) { return STARTS_WITH(file, "/vsistdin"); }

/* GDAL keeps the start of its standard input, so that can be opened twice as well. */
const char *geojson_layer_file(const char *dataset_name) {
    const char *file = dataset_name;
    if (STARTS_WITH_CI(file, "GeoJSON:") || STARTS_WITH_CI(file, "GeoJSONSeq:")) {
        file = strchr(file, ':') + 1;
    }
    bool is_local = path_is_file(file) || is_pipe(file);
    bool has_extension = geojson_has_extension(file);
    VSILFILE *stream =
        is_local || (has_extension && STARTS_WITH(file, "/vsi")) ? VSIFOpenL(file, "rb") : NULL;
    if (!stream) {
        session_forget_error();
        return NULL;
    }
    char *head = resize(NULL, HEAD_BYTES, 1);
    size_t size = VSIFReadL(head, 1, HEAD_BYTES, stream);
    VSIFCloseL(stream);
    bool is_geojson = geojson_starts((span){head, head + size},
                                     file != dataset_name || (size == 0 && is_pipe(file)) ||
                                         (has_extension && !path_has_extension(file, "json")));
    free(head);
    session_forget_error();
    return is_geojson ? file : NULL;
}

static OGRwkbGeometryType layer_type(const geojson_input *input) {
    unsigned types = input->geometry_types & ~(1U << GEOJSON_NO_TYPE);
    OGRwkbGeometryType type = wkbUnknown;
    for (geojson_type one = GEOJSON_POINT; one <= GEOJSON_COLLECTION; one++) {
        /* Lines and polygons are written as multi-geometries anyway. */
        bool takes_single = one == GEOJSON_LINES || one == GEOJSON_POLYGONS;
        unsigned single = takes_single ? 1U << (one - GEOJSON_POINTS + GEOJSON_POINT) : 0;
        type = types == 1U << one || types == (1U << one | single) ? (OGRwkbGeometryType)one : type;
    }
    return OGR_GT_SetModifier(type, input->has_z, input->has_m);
}

static bool create_field(OGRLayerH source, const geojson_field *field) {
    OGRFieldType type = field_type_for(field->type);
    if (field->is_list) {
        type = type == OFTString    ? OFTStringList
               : type == OFTReal    ? OFTRealList
               : type == OFTInteger ? OFTIntegerList
                                    : OFTInteger64List;
    }
    OGRFieldDefnH definition = OGR_Fld_Create(field->name, type);
    OGR_Fld_SetSubType(definition, field->is_json                 ? OFSTJSON
                                   : field->type == VALUE_BOOLEAN ? OFSTBoolean
                                                                  : OFSTNone);
    bool ok = OGR_L_CreateField(source, definition, false) == OGRERR_NONE;
    OGR_Fld_Destroy(definition);
    return ok;
}

static bool create_layer(geojson_layer *self) {
    const geojson_input *input = &self->input;
    /* GDAL 3.11 merged the driver Memory into MEM. */
    GDALDriverH driver = GDALGetDriverByName("MEM");
    driver =
        driver && driver_has(driver, GDAL_DCAP_VECTOR) ? driver : GDALGetDriverByName("Memory");
    self->dataset = driver ? GDALCreate(driver, "", 0, 0, 0, GDT_Unknown, NULL) : NULL;
    self->source = self->dataset ? GDALDatasetCreateLayer(self->dataset, input->name, NULL,
                                                          layer_type(input), NULL)
                                 : NULL;
    bool ok = self->source != NULL;
    for (size_t i = 0; ok && i < input->fields.count; i++) {
        ok = create_field(self->source, &input->fields.items[i]);
    }
    if (!session_check(ok, input->path, "cannot describe it to GDAL")) {
        return false;
    }
    GDALSetMetadataItem(self->source, "NATIVE_DATA", input->members.data, "NATIVE_DATA");
    span description = json_find(input->members.data, "description");
    if (description.begin && *description.begin != 'n') {
        self->text.size = 0;
        fields_add_text(&self->text, description, VALUE_TEXT);
        GDALSetMetadataItem(self->source, "DESCRIPTION", bytes_string(&self->text), NULL);
    }
    return true;
}

static const char *text_of(geojson_layer *self, span value, value_type type) {
    self->text.size = 0;
    fields_add_text(&self->text, value, type);
    return bytes_string(&self->text);
}

static double real_of(span value) {
    double real = 0;
    /* Only a number beyond the range of a double fails. */
    bool fits = json_scan_number(&(json_scanner){0}, value.begin, SIMDCLIP_F64, &real);
    return fits ? real : *value.begin == '-' ? -INFINITY : INFINITY;
}

static int64_t whole_of(span value) {
    return *value.begin == 't' ? 1 : strtoll(value.begin, NULL, 10);
}

static void set_list(geojson_layer *self, OGRFeatureH target, int index,
                     const geojson_field *field) {
    string_list strings = {0};
    bytes numbers = {0};
    int count = 0;
    const char *cursor = field->value.begin;
    for (span item; json_next_item(&cursor, &item); count++) {
        if (field->type == VALUE_TEXT) {
            add_string(&strings, new_string("%s", text_of(self, item, VALUE_TEXT)));
        } else if (field->type == VALUE_REAL) {
            bytes_add(&numbers, &(double){real_of(item)}, sizeof(double));
        } else {
            bytes_add(&numbers, &(GIntBig){whole_of(item)}, sizeof(GIntBig));
        }
    }
    const void *items = bytes_string(&numbers);
    if (field->type == VALUE_TEXT) {
        OGR_F_SetFieldStringList(target, index, count ? (char **)strings.items : (char *[]){NULL});
    } else if (field->type == VALUE_REAL) {
        OGR_F_SetFieldDoubleList(target, index, count, items);
    } else {
        OGR_F_SetFieldInteger64List(target, index, count, items);
    }
    free_strings(&strings);
    free(numbers.data);
}

static OGRFeatureH new_feature(geojson_layer *self, const geojson_record *record, int64_t id) {
    OGRFeatureH made = OGR_F_Create(OGR_L_GetLayerDefn(self->source));
    OGR_F_SetFID(made, id);
    geojson_fields *fields = &self->input.fields;
    fields_read(fields, record);
    for (int i = 0; i < (int)fields->count; i++) {
        const geojson_field *field = &fields->items[i];
        if (!field->value.begin) {
            continue;
        }
        if (*field->value.begin == 'n') {
            OGR_F_SetFieldNull(made, i);
        } else if (field->is_list) {
            set_list(self, made, i, field);
        } else if (field->type == VALUE_TEXT) {
            OGR_F_SetFieldString(made, i, text_of(self, field->value, VALUE_TEXT));
        } else if (field->type == VALUE_REAL) {
            OGR_F_SetFieldDouble(made, i, real_of(field->value));
        } else {
            OGR_F_SetFieldInteger64(made, i, whole_of(field->value));
        }
    }
    return made;
}

/* GDAL applies a filter only to a layer, so the feature is put into that and looked for. */
static bool passes_filter(geojson_layer *self, OGRFeatureH made, const geojson_record *record) {
    if (self->filter_reads_geometry && record->found.type) {
        OGR_F_SetGeometryDirectly(
            made, OGR_G_CreateGeometryFromJson(text_of(self, record->geometry, VALUE_TEXT)));
    }
    int64_t id = OGR_F_GetFID(made);
    OGR_F_SetFID(made, id < LAST_ID ? id : LAST_ID - 1);
    bool passes = OGR_L_SetFeature(self->source, made) == OGRERR_NONE;
    OGR_L_ResetReading(self->source);
    OGRFeatureH found = OGR_L_GetNextFeature(self->source);
    passes = passes && found && OGR_F_GetFID(found) != LAST_ID;
    OGR_F_Destroy(found);
    passes = OGR_L_DeleteFeature(self->source, OGR_F_GetFID(made)) == OGRERR_NONE && passes;
    OGR_F_SetGeometryDirectly(made, NULL);
    OGR_F_SetFID(made, id);
    return passes;
}

static void add_feature(geojson_layer *self, batch *lines, const geojson_record *record) {
    feature *item = &lines->features[lines->feature_count - 1];
    OGRFeatureH made = new_feature(self, record, item->place);
    if (self->request.where && !passes_filter(self, made, record)) {
        OGR_F_Destroy(made);
        batch_remove_last(lines);
        return;
    }
    losses_check_record(&self->losses, &self->input, &self->base.layer, record, item);
    if (self->base.keep_native && !(self->base.lost_extras & EXTRA_MEMBERS)) {
        self->text.size = 0;
        geojson_add_without_positions(&self->text, record);
        OGR_F_SetNativeData(made, self->text.data);
        OGR_F_SetNativeMediaType(made, "application/vnd.geo+json");
    }
    native_attach(&self->base, &self->request, made, lines);
}

static bool read_batch(reader *base, batch *lines, size_t vertex_limit) {
    geojson_layer *self = (geojson_layer *)base;
    while (!batch_is_full(lines, vertex_limit)) {
        geojson_record record;
        if (!geojson_input_next(&self->input, &base->layer, lines, &record)) {
            return false;
        }
        if (!record.text.begin) {
            break;
        }
        add_feature(self, lines, &record);
    }
    geojson_input_end_batch(&self->input, lines);
    return session_check(true, self->input.path, "cannot read a feature");
}

static bool set_filter(geojson_layer *self, const char *where) {
    self->filter_reads_geometry = strcasestr(where, "OGR_GEOM") != NULL;
    OGRFeatureH last = OGR_F_Create(OGR_L_GetLayerDefn(self->source));
    OGR_F_SetFID(last, LAST_ID);
    bool ok = OGR_L_SetFeature(self->source, last) == OGRERR_NONE &&
              OGR_L_SetAttributeFilter(self->source, where) == OGRERR_NONE;
    OGR_F_Destroy(last);
    return session_check(ok, self->input.path, "cannot apply the filter");
}

static bool open_layer(reader *base, size_t index) {
    geojson_layer *self = (geojson_layer *)base;
    layer *table = &base->layer;
    (void)index;
    geojson_input_describe(&self->input, table);
    table->native = self->source;
    table->native_dataset = self->dataset;
    self->losses.to_name = base->lost_extras;
    /* Of the outputs, only a collection is sure to have positions with and without Z. */
    self->input.keeps_missing_heights =
        self->request.is_mask || !(base->lost_extras & EXTRA_COLLECTION);
    if (base->lost_extras & EXTRA_COLLECTION) {
        losses_name_collection(self->input.members.data, self->input.path, table,
                               base->lost_extras & EXTRA_METADATA);
    }
    return !self->request.where || set_filter(self, self->request.where);
}

static void close_reader(reader *base) {
    geojson_layer *self = (geojson_layer *)base;
    if (self->dataset) {
        GDALClose(self->dataset);
    }
    geojson_input_close(&self->input);
    layer_clear(&base->layer);
    free(self->text.data);
    free(self);
}

reader *geojson_layer_open(const char *file, const read_request *request) {
    byte_stream *stream = archive_open_file(file);
    if (!session_check(stream != NULL, request->path, "cannot open it") || !stream) {
        return NULL;
    }
    geojson_layer *self = allocate_zeroed(sizeof *self);
    self->base = (reader){.layer_count = 1,
                          .open_layer = open_layer,
                          .read = read_batch,
                          .natives = &NATIVE_FEATURES,
                          .close = close_reader};
    self->request = *request;
    read_request named = *request;
    named.path = is_pipe(file) ? "stdin" : file;
    if (!geojson_input_open(&self->input, stream, is_pipe(file) ? NULL : archive_open_file,
                            &named) ||
        !geojson_input_survey(&self->input, SURVEY_GEOMETRIES, request->layers) ||
        !create_layer(self)) {
        close_reader(&self->base);
        return NULL;
    }
    self->base.layer_names = self->input.name;
    return &self->base;
}
