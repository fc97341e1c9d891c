#include "values.h"

#include "../formats/text/source.h"
#include "base/message.h"
#include "base/number.h"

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

static const char *skip_brackets(const char *at) {
    const char *start = at;
    at += strspn(at, " \t\r\n()[]{}");
    /* The dash between two corners. */
    bool is_dash = at[0] == '-' && at[1] == ' ' && memchr(start, ')', (size_t)(at - start));
    return is_dash ? at + 1 + strspn(at + 1, " (") : at;
}

size_t parse_list(const char *flag, const char *list, double *values, size_t capacity) {
    size_t count = 0;
    size_t word = strspn(list, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    /* These two words promise the order of --rect. Others, such as ENVELOPE, have their own. */
    bool is_named =
        span_is((span){list, list + word}, "BOX") || span_is((span){list, list + word}, "array");
    for (const char *at = skip_brackets(is_named ? list + word : list);;) {
        span item = {at, at + strcspn(at, ",; \t\r\n()[]{}")};
        double value = 0;
        if (number_parse(&at, item.end, SIMDCLIP_F64, &value) != NUMBER_OK || at != item.end) {
            exit_for_usage("--%s: '%.*s' is not a number", flag, span_quoted(item), item.begin);
        }
        if (count < capacity) {
            values[count] = value;
        }
        count++;
        at = skip_brackets(at);
        if (!*at) {
            return count;
        }
        at = skip_brackets(at + (*at == ',' || *at == ';'));
    }
}

void parse_names(string_list *list, const char *flag, const char *text) {
    for (const char *at = text; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        span name = span_trim((span){at, at + strcspn(at, ",")});
        bool is_repeated = false;
        for (size_t i = 0; i < list->count; i++) {
            is_repeated |= strlen(list->items[i]) == span_length(name) &&
                           memcmp(list->items[i], name.begin, span_length(name)) == 0;
        }
        if (span_length(name) == 0 || is_repeated) {
            exit_for_usage("--%s takes different names between commas, not '%s'", flag, text);
        }
        add_string(list, new_string("%.*s", (int)span_length(name), name.begin));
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

void add_assignment(string_list *list, const char *flag, const char *text) {
    if (!strchr(text, '=')) {
        exit_for_usage("--%s takes NAME=VALUE, not '%s'", flag, text);
    }
    add_string(list, text);
}
