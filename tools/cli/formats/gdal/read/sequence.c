#include "sequence.h"

#include "../../../base/path.h"
#include "../json.h"
#include "../session.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <stdlib.h>

static const char PREFIX[] = "/vsisequence/";
static const char SUFFIX[] = ".geojson";
static const char BETWEEN_RECORDS[] = " \t\r\n\x1E\xEF\xBB\xBF";

typedef struct sequence {
    VSILFILE *file;
    char *layer_name;
    bytes input, output;
    size_t taken, given; /* of the input and the output */
    vsi_l_offset position;
    unsigned long long records;
    bool ended, is_past_end;
} sequence;

static void restart(sequence *self) {
    self->input.size = self->output.size = self->taken = self->given = 0;
    self->position = self->records = 0;
    self->ended = VSIFSeekL(self->file, 0, SEEK_SET) != 0;
    bytes_add_string(&self->output, "{\"type\": \"FeatureCollection\", \"name\": ");
    json_add_string(&self->output, *self->layer_name ? self->layer_name : "stdin");
    bytes_add_string(&self->output, ", \"crs\": {\"type\": \"name\", \"properties\": {\"name\": "
                                    "\"urn:ogc:def:crs:OGC:1.3:CRS84\"}}, \"features\": [");
}

/* Doubles what is held, so that a long record is not scanned many times. */
static bool read_more(sequence *self) {
    bytes *input = &self->input;
    const char *rest = bytes_string(input) + self->taken;
    input->size -= self->taken;
    memmove(input->data, rest, input->size);
    self->taken = 0;
    size_t count = input->size > READ_BYTES ? input->size : READ_BYTES;
    size_t got = input->size < MAX_LINE_BYTES
                     ? VSIFReadL(bytes_room(input, count), 1, count, self->file)
                     : 0;
    input->size += got;
    return got > 0;
}

static void refuse(sequence *self, const char *problem) {
    CPLError(CE_Failure, CPLE_AppDefined, "record %llu %s", self->records + 1, problem);
    self->ended = true;
}

static span type_of(const char *record) {
    for (json_member member; json_next_member(&record, &member);) {
        if (json_key_is(&member, "type")) {
            return member.value;
        }
    }
    return span_of("");
}

static bool is_geometry_type(span type) {
    static const char *const types[] = {
        "\"Point\"",           "\"LineString\"",   "\"Polygon\"",           "\"MultiPoint\"",
        "\"MultiLineString\"", "\"MultiPolygon\"", "\"GeometryCollection\""};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        found |= span_is(type, types[i]);
    }
    return found;
}

static void add_record(sequence *self, span record) {
    span type = type_of(record.begin);
    bool is_bare = !span_is(type, "\"Feature\"");
    if (is_bare && !is_geometry_type(type)) {
        refuse(self, "is neither a feature nor a geometry");
        return;
    }
    bytes_add_string(&self->output, self->records++ ? ",\n" : "\n");
    bytes_add_string(&self->output,
                     is_bare ? "{\"type\": \"Feature\", \"properties\": {}, \"geometry\": " : "");
    bytes_add(&self->output, record.begin, span_length(record));
    bytes_add_string(&self->output, is_bare ? "}" : "");
}

static void convert_next(sequence *self) {
    self->output.size = self->given = 0;
    do {
        const char *text = bytes_string(&self->input);
        self->taken += strspn(text + self->taken, BETWEEN_RECORDS);
        const char *end = json_skip(text + self->taken);
        if (end) {
            add_record(self, (span){text + self->taken, end});
            self->taken = (size_t)(end - text);
            return;
        }
    } while (read_more(self));
    if (self->input.size > 0) {
        refuse(self, "is truncated, too long, or not JSON");
        return;
    }
    bytes_add_string(&self->output, "\n]}\n");
    self->ended = true;
}

/* With no target, it only moves on. */
static vsi_l_offset advance(sequence *self, char *target, vsi_l_offset count) {
    vsi_l_offset done = 0;
    while (done < count && !(self->ended && self->given == self->output.size)) {
        if (self->given == self->output.size) {
            convert_next(self);
        }
        size_t size = self->output.size - self->given;
        size = size < count - done ? size : (size_t)(count - done);
        if (target) {
            memcpy(target + done, self->output.data + self->given, size);
        }
        self->given += size;
        done += size;
    }
    self->position += done;
    return done;
}

static size_t read_file(void *file, void *target, size_t size, size_t count) {
    sequence *self = file;
    size_t got = size ? (size_t)advance(self, target, (vsi_l_offset)size * count) / size : 0;
    self->is_past_end = got < count;
    return got;
}

static int seek_file(void *file, vsi_l_offset offset, int whence) {
    sequence *self = file;
    offset =
        whence == SEEK_END ? VSI_L_OFFSET_MAX : offset + (whence == SEEK_CUR ? self->position : 0);
    if (offset < self->position) {
        restart(self);
    }
    advance(self, NULL, offset - self->position);
    self->is_past_end = false;
    return 0;
}

static vsi_l_offset tell_file(void *file) { return ((sequence *)file)->position; }

static int is_at_end(void *file) { return ((sequence *)file)->is_past_end; }

static int close_file(void *file) {
    sequence *self = file;
    VSIFCloseL(self->file);
    free(self->layer_name);
    free(self->input.data);
    free(self->output.data);
    free(self);
    return 0;
}

static void *open_file(void *context, const char *name, const char *access) {
    (void)context;
    if (*access != 'r' || strlen(name) <= strlen(SUFFIX)) {
        return NULL;
    }
    char *path = new_string("%.*s", (int)(strlen(name) - strlen(SUFFIX)), name);
    VSILFILE *file = VSIFOpenL(path, "rb");
    sequence *self = file ? allocate_zeroed(sizeof *self) : NULL;
    if (self) {
        char *unpacked = path_new_unpacked(path);
        *self = (sequence){.file = file, .layer_name = path_new_stem(unpacked)};
        free(unpacked);
        restart(self);
    }
    free(path);
    return self;
}

static void install(void) {
    static VSIFilesystemPluginCallbacksStruct *calls;
    if (!calls) {
        calls = VSIAllocFilesystemPluginCallbacksStruct();
        calls->open = open_file;
        calls->read = read_file;
        calls->seek = seek_file;
        calls->tell = tell_file;
        calls->eof = is_at_end;
        calls->close = close_file;
        VSIInstallPluginHandler(PREFIX, calls);
    }
}

/* GDAL takes a sequence with a byte-order mark, or with records of many lines, for its first record
 * alone. A collection is not read to its end, nor standard input beyond what it can rewind. */
static bool has_second_record(const char *path) {
    sequence probe = {.file = VSIFOpenL(path, "rb")};
    const char *next = "";
    for (bool goes_on = probe.file != NULL; goes_on && read_more(&probe);) {
        const char *text = bytes_string(&probe.input);
        const char *end = json_skip(text + strspn(text, BETWEEN_RECORDS));
        next = end ? end + strspn(end, BETWEEN_RECORDS) : "";
        goes_on = !*next && !strstr(text, "\"features\"") && !STARTS_WITH(path, "/vsistdin");
    }
    bool found = *next == '{';
    if (probe.file) {
        VSIFCloseL(probe.file);
    }
    free(probe.input.data);
    return found;
}

char *sequence_new_name(const char *name) {
    static const char DRIVER[] = "GeoJSONSeq:";
    const char *const drivers[] = {"GeoJSON", "GeoJSONSeq", NULL};
    const char *path = name + (STARTS_WITH_CI(name, DRIVER) ? strlen(DRIVER) : 0);
    VSIStatBufL status;
    GDALDriverH driver = VSIStatL(path, &status) == 0
                             ? GDALIdentifyDriverEx(name, GDAL_OF_VECTOR, drivers, NULL)
                             : NULL;
    bool is_sequence = driver && (driver_is(driver, "GeoJSONSeq") || has_second_record(path));
    session_forget_error();
    if (!is_sequence) {
        return NULL;
    }
    install();
    return new_string("%s%s%s", PREFIX, path, SUFFIX);
}
