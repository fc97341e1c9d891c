#include "geojson_reader.h"

#include "../../base/message.h"
#include "crs_member.h"
#include "names.h"

#include <stdlib.h>

/* Each row of a feature may wait in a temporary file with its own copy of the opaque row, and a
 * large feature has many rows in a grid. So its positions are then left out. */
enum { MOST_REPEATED_BYTES = 1024 };

static void add_opaque_row(const geojson_reader *self, bytes *values,
                           const geojson_record *record) {
    const geojson_geometry *found = &record->found;
    geojson_add_without_positions(values, record);
    if (found->type && found->type != GEOJSON_COLLECTION && !found->differs_from_text &&
        found->most_numbers <= 4 &&
        !(self->repeats_features && span_length(found->array) > MOST_REPEATED_BYTES)) {
        /* A line or a polygon is written as a multi-geometry of one member. */
        size_t brackets = found->type == GEOJSON_LINE || found->type == GEOJSON_POLYGON;
        bytes_add(values, "[", brackets);
        geojson_add_on_one_line(values, found->array);
        bytes_add(values, "]", brackets);
    }
    bytes_add_char(values, '\0');
}

static void add_values(geojson_reader *self, bytes *values, const geojson_record *record) {
    geojson_fields *fields = &self->input.fields;
    fields_read(fields, record);
    for (size_t i = 0; i < fields->count; i++) {
        const column *heading = &self->base.layer.columns[i];
        span value = fields->items[i].value;
        if (heading->role != COLUMN_CARRIED) {
            continue;
        }
        if (self->use == DIRECT_ZONES && json_is_word(value, "")) {
            bytes_add_string(values, EMPTY_STRING_MARK);
        } else if (value.begin && *value.begin != 'n') {
            fields_add_text(values, value, heading->type);
        }
        bytes_add_char(values, '\0');
    }
}

/* A mask's CRS is used only once it is read. For any other job it has come too late. */
static void check_late_crs(geojson_reader *self) {
    const geojson_input *input = &self->input;
    span member = json_find(input->records.tail.data, "crs");
    if (input->is_surveyed_whole || !member.begin || self->has_declared_crs) {
        return;
    }
    char *crs = crs_member_read(member);
    if (self->use == DIRECT_GEOMETRY) {
        free(self->base.layer.crs);
        self->base.layer.crs = crs;
        return;
    }
    if (!crs || !input->crs || strcmp(crs, input->crs) != 0) {
        say("warning: %s: its CRS comes only after its features, too late for --polygon, --zones, "
            "--zoom or a sequence, which assumed WGS 84; give it with --crs",
            input->path);
    }
    free(crs);
}

static bool read_batch(reader *base, batch *lines, size_t vertex_limit) {
    geojson_reader *self = (geojson_reader *)base;
    while (!self->ended && !batch_is_full(lines, vertex_limit)) {
        geojson_record record;
        if (!geojson_input_next(&self->input, &base->layer, lines, &record)) {
            return false;
        }
        if (!record.text.begin) {
            self->ended = true;
            check_late_crs(self);
        } else if (self->use == DIRECT_COPY) {
            add_opaque_row(self, &lines->values, &record);
        } else if (self->use != DIRECT_GEOMETRY) {
            add_values(self, &lines->values, &record);
            losses_check_record(&self->losses, &self->input, &base->layer, &record,
                                &lines->features[lines->feature_count - 1]);
        }
    }
    geojson_input_end_batch(&self->input, lines);
    return true;
}

/* It uses nothing that the reading thread changes. */
static void add_field_text(const reader *base, bytes *text, const char *opaque_row, size_t size,
                           size_t column_index) {
    const geojson_fields *fields = &((const geojson_reader *)base)->input.fields;
    const column *heading = &base->layer.columns[column_index];
    (void)size;
    bool is_id = fields->has_id_field && column_index == fields->count - 1;
    span value = is_id ? json_find(opaque_row, "id") : (span){0};
    const char *properties = NULL;
    for (json_member member; !is_id && json_next_member(&opaque_row, &member);) {
        properties = geojson_key_of(member.key) == KEY_PROPERTIES ? member.value.begin : properties;
    }
    size_t end = text->size;
    for (json_member member; json_next_member(&properties, &member); text->size = end) {
        json_add_decoded(text, member.key);
        value = strcmp(bytes_string(text) + end, heading->name) == 0 ? member.value : value;
    }
    if (value.begin && *value.begin != 'n') {
        fields_add_text(text, value, heading->type);
    }
}

static bool open_layer(reader *base, size_t index) {
    geojson_reader *self = (geojson_reader *)base;
    (void)index;
    geojson_input_describe(&self->input, &base->layer);
    if (self->use == DIRECT_CONVERT) {
        self->losses.to_name = base->lost_extras;
    }
    if (self->losses.to_name & EXTRA_COLLECTION) {
        losses_name_collection(self->input.members.data, self->input.path, &base->layer, true);
    }
    return true;
}

static void close_reader(reader *base) {
    geojson_reader *self = (geojson_reader *)base;
    geojson_input_close(&self->input);
    layer_clear(&base->layer);
    free(self);
}

geojson_reader *geojson_reader_open(byte_stream *stream, file_opener *reopen,
                                    const direct_job *job) {
    geojson_reader *self = allocate_zeroed(sizeof *self);
    self->base = (reader){.layer_count = 1,
                          .open_layer = open_layer,
                          .read = read_batch,
                          .add_field_text = add_field_text,
                          .close = close_reader};
    self->use = job->use;
    self->repeats_features = job->output && repeats_features(job->output);
    self->has_declared_crs = job->crs != NULL;
    self->input.keeps_missing_heights = job->use != DIRECT_CONVERT;
    if (!geojson_input_open(&self->input, stream, reopen, job->input)) {
        close_reader(&self->base);
        return NULL;
    }
    return self;
}
