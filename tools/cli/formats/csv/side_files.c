#include "side_files.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "record.h"

#include <stdlib.h>

static bool read_crs(text_source *source, layer *table) {
    while (!source->ended) {
        if (!source_read_more(source)) {
            return false;
        }
    }
    span text = span_trim(source_rest(source));
    /* GDAL would take any other text for the name of a file or a URL to fetch. */
    size_t word = strspn(text.begin, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_ ");
    if ((word > 0 && text.begin[word] == '[') || strncmp(text.begin, "EPSG:", 5) == 0 ||
        strncmp(text.begin, "+proj=", 6) == 0) {
        table->crs = new_string("%.*s", (int)span_length(text), text.begin);
        table->has_prj = true;
    } else if (span_length(text) > 0) {
        say("warning: %s: this is no CRS in WKT, and is ignored; see --crs", source->name);
    }
    return true;
}

/* A width, as in Real(10.2), is of no use. */
static value_type type_named(span name) {
    const char *bracket = memchr(name.begin, '(', span_length(name));
    span plain = span_trim((span){name.begin, bracket ? bracket : name.end});
    value_type found =
        span_is(plain, "CoordX") || span_is(plain, "CoordY") ? VALUE_REAL : VALUE_TEXT;
    for (value_type type = 0; type < VALUE_TYPE_COUNT; type++) {
        if (span_is(plain, value_type_name(type)) ||
            span_is(span_trim(name), value_type_name(type))) {
            found = type;
        }
    }
    return found;
}

static bool read_types(text_source *source, layer *table) {
    const char *text = source_rest(source).begin;
    char separator = text[strcspn(text, ",;\t")];
    csv_record types = {0};
    bool ok = csv_peek(source, (csv_dialect){.separator = *(separator ? &separator : ",")}, &types);
    table->has_csvt = ok && !types.problem && csv_used_fields(&types) == table->column_count;
    if (ok && !table->has_csvt) {
        say("warning: %s: it does not give one type for each of the %zu columns, and is ignored",
            source->name, table->column_count);
    }
    for (size_t i = 0; table->has_csvt && i < table->column_count; i++) {
        table->columns[i].type = type_named(types.fields[i].text);
    }
    free(types.fields);
    return ok;
}

bool csv_read_side_files(const read_request *request, file_opener *open_file, layer *table) {
    static const struct {
        const char *extensions[2];
        bool (*read)(text_source *source, layer *table);
    } kinds[] = {{{"prj", "PRJ"}, read_crs}, {{"csvt", "CSVT"}, read_types}};
    char *unpacked = path_new_unpacked(request->path);
    int stem_length = (int)(path_extension(unpacked) - unpacked);
    bool is_table = path_has_extension(unpacked, "csv") || path_has_extension(unpacked, "tsv");
    bool ok = true;
    for (size_t i = 0; is_table && ok && i < COUNT_OF(kinds); i++) {
        byte_stream *stream = NULL;
        for (size_t spelling = 0; !stream && spelling < 2; spelling++) {
            char *path = new_string("%.*s%s", stem_length, unpacked, kinds[i].extensions[spelling]);
            if ((stream = open_file(path))) {
                text_source source;
                request_add_file(request, path);
                ok = source_open(&source, stream, path, NULL) && kinds[i].read(&source, table);
                source_close(&source);
            }
            free(path);
        }
    }
    free(unpacked);
    return ok;
}
