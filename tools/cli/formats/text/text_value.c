#include "text_value.h"

#include "../../base/message.h"
#include "../../base/number.h"
#include "../../base/utf8.h"
#include "../wkt/geometry_text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

static bool parse_real(span text, double *real) {
    char *copy = new_string("%.*s", (int)span_length(text), text.begin);
    char *comma = strchr(copy, ',');
    /* 1,234 could group thousands. */
    if (comma && strlen(comma) != 4) {
        *comma = '.';
    }
    const char *cursor = copy;
    bool ok =
        number_parse(&cursor, copy + strlen(copy), SIMDCLIP_F64, real) == NUMBER_OK && !*cursor;
    free(copy);
    return ok;
}

static bool parse_whole(span text, value_type type, int64_t *whole) {
    if (type == VALUE_BOOLEAN) {
        *whole = span_is(text, "1") || span_is(text, "true") || span_is(text, "t") ||
                 span_is(text, "yes");
        return *whole || span_is(text, "0") || span_is(text, "false") || span_is(text, "f") ||
               span_is(text, "no");
    }
    char *end = NULL;
    errno = 0;
    *whole = strtoll(text.begin, &end, 10);
    return end == text.end && !errno &&
           (type == VALUE_INTEGER64 || (*whole >= INT32_MIN && *whole <= INT32_MAX));
}

bool text_value_refuse(const char *text, const column *heading, const layer *table,
                       const feature *item) {
    return FAIL("%s%" PRId64
                ": column %s: '%.40s' is not of the type %s, which the .csvt file gives it",
                table->place, item->place, heading->name, text, value_type_name(heading->type));
}

bool text_value_read(text_value *value, const char *text, const column *heading, const layer *table,
                     const feature *item) {
    value_type type = heading->type;
    *value = (text_value){.type = type};
    if (strcmp(text, "\\N") == 0 || (type != VALUE_TEXT && text_is_missing(span_of(text)))) {
        return true;
    }
    value->text = text;
    if (!utf8_is_valid(text)) {
        return FAIL("%s%" PRId64 ": the text is not UTF-8; name its code page with --encoding",
                    table->place, item->place);
    }
    bool is_whole = type == VALUE_INTEGER || type == VALUE_INTEGER64 || type == VALUE_BOOLEAN;
    bool fits = is_whole ? parse_whole(span_trim(span_of(text)), type, &value->whole)
                         : type != VALUE_REAL || parse_real(span_trim(span_of(text)), &value->real);
    return fits || text_value_refuse(text, heading, table, item);
}

bool text_names_are_utf8(const layer *table) {
    for (size_t i = 0; !table->native && i < table->column_count; i++) {
        if (table->columns[i].role == COLUMN_CARRIED && !utf8_is_valid(table->columns[i].name)) {
            return FAIL("%s the header is not UTF-8; name its code page with --encoding",
                        table->place);
        }
    }
    return true;
}
