#include "values.h"

#include "base/message.h"
#include "base/number.h"
#include "text/source.h"

#include <math.h>
#include <string.h>

int choose(const char *flag, const char *value, const char *choices) {
    const char *at = choices;
    for (int index = 0; *at; index++) {
        span choice = {at, at + strcspn(at, "|")};
        if (span_is(choice, value)) {
            return index;
        }
        at = choice.end + (*choice.end == '|');
    }
    exit_for_usage("--%s takes %s, not '%s'", flag, choices, value);
}

size_t parse_list(const char *flag, const char *list, double *values, size_t capacity) {
    size_t count = 0;
    for (const char *at = list;; at++) {
        span item = span_trim((span){at, at + strcspn(at, ",")});
        const char *cursor = item.begin;
        double value = 0;
        if (number_parse(&cursor, item.end, SIMDCLIP_F64, &value) != NUMBER_OK ||
            cursor != item.end) {
            exit_for_usage("--%s: '%.*s' is not a number", flag, span_quoted(item), item.begin);
        }
        if (count < capacity) {
            values[count] = value;
        }
        count++;
        if (!(at = strchr(at, ','))) {
            return count;
        }
    }
}

void parse_exactly(const char *flag, const char *list, double *values, size_t count,
                   const char *form) {
    if (parse_list(flag, list, values, count) != count) {
        exit_for_usage("--%s takes %s, not '%s'", flag, form, list);
    }
}

int whole_number(const char *what, double value, int least, int most) {
    if (!(value >= least && value <= most && value == floor(value))) {
        exit_for_usage("--%s must be a whole number from %d to %d", what, least, most);
    }
    return (int)value;
}

int parse_whole(const char *flag, const char *text, int least, int most) {
    double value = 0;
    parse_exactly(flag, text, &value, 1, "one number");
    return whole_number(flag, value, least, most);
}

void add_string(string_list *list, const char *text) {
    list->items = resize((void *)list->items, list->count + 2, sizeof(char *));
    list->items[list->count++] = text;
    list->items[list->count] = NULL;
}

void add_assignment(string_list *list, const char *flag, const char *text) {
    if (!strchr(text, '=')) {
        exit_for_usage("--%s takes NAME=VALUE, not '%s'", flag, text);
    }
    add_string(list, text);
}
