#include "definition.h"

#include "../text/source.h"

#include <string.h>

static bool is_word_character(char c) {
    int lower = c | 0x20;
    return (lower >= 'a' && lower <= 'z') || (c >= '0' && c <= '9') || c == '_' || c == '$' ||
           (unsigned char)c >= 0x80;
}

static const char *skip_space_and_comments(const char *at) {
    for (;;) {
        at += strspn(at, " \t\r\n\f");
        if (strncmp(at, "--", 2) == 0) {
            at += strcspn(at, "\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : at + strlen(at);
        } else {
            return at;
        }
    }
}

static bool is_quote(char c) { return c == '"' || c == '\'' || c == '`' || c == '['; }

/* The next word, quoted text or other character; empty at the end of the text. */
static span token_after(const char *at) {
    const char *begin = skip_space_and_comments(at);
    const char *end = begin + (*begin != '\0');
    if (is_quote(*begin)) {
        /* A doubled quote stands for itself, except in brackets. */
        int closing = *begin == '[' ? ']' : *begin;
        while (*end && (*end != closing || (closing != ']' && end[1] == closing))) {
            end += *end == closing ? 2 : 1;
        }
        return (span){begin, end + (*end != '\0')};
    }
    while (is_word_character(*begin) && is_word_character(*end)) {
        end++;
    }
    return (span){begin, end};
}

/* The token, or if it opens parentheses, all up to their end. */
static span group_after(const char *at) {
    span group = token_after(at);
    for (size_t depth = *group.begin == '('; depth > 0;) {
        span token = token_after(group.end);
        depth += *token.begin == '(';
        depth = *token.begin ? depth - (*token.begin == ')') : 0;
        group.end = token.end;
    }
    return group;
}

static int lower_case(char c) { return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c; }

static bool token_names(span token, const char *name) {
    if (!is_quote(*token.begin)) {
        return span_is(token, name);
    }
    const char *at = token.begin + 1;
    for (; at < token.end - 1 && *name && lower_case(*at) == lower_case(*name); name++) {
        at += *at == *token.begin && *at != '[' ? 2 : 1;
    }
    return at == token.end - 1 && !*name;
}

static bool span_mentions(span text, string_list names) {
    for (span token = token_after(text.begin); token.begin < text.end;
         token = token_after(token.end)) {
        for (size_t i = 0; i < names.count; i++) {
            if (token_names(token, names.items[i])) {
                return true;
            }
        }
    }
    return false;
}

static const char *after_first_parenthesis(const char *sql) {
    span token = token_after(sql);
    while (*token.begin && *token.begin != '(') {
        token = token_after(token.end);
    }
    return token.end;
}

bool definition_mentions(const char *sql, string_list names, bool in_parentheses) {
    return span_mentions(span_of(in_parentheses ? after_first_parenthesis(sql) : sql), names);
}

/* The definition of a column or a constraint, up to the comma or parenthesis that ends it. */
static span item_after(const char *at) {
    span item = {at, at};
    for (span group = group_after(at); *group.begin && !strchr(",)", *group.begin);
         group = group_after(group.end)) {
        item.end = group.end;
    }
    return item;
}

static bool is_constraint(span first) {
    return span_is(first, "CONSTRAINT") || span_is(first, "PRIMARY") || span_is(first, "UNIQUE") ||
           span_is(first, "CHECK") || span_is(first, "FOREIGN");
}

/* Passes ON CONFLICT and its one word, if they follow. */
static const char *after_conflict_clause(const char *at) {
    span on = token_after(at);
    span conflict = token_after(on.end);
    return span_is(on, "ON") && span_is(conflict, "CONFLICT") ? token_after(conflict.end).end : at;
}

/* Passes what follows the table's name in a foreign key: its columns, and its actions. */
static const char *after_reference(const char *at) {
    span next = group_after(at);
    at = *next.begin == '(' ? next.end : at;
    for (next = token_after(at); span_is(next, "ON") || span_is(next, "MATCH");
         next = token_after(at)) {
        span word = token_after(next.end);
        if (span_is(next, "ON")) {
            word = token_after(word.end);
            word = span_is(word, "SET") || span_is(word, "NO") ? token_after(word.end) : word;
        }
        at = word.end;
    }
    return at;
}

static bool starts_unlinked_reference(span word, const table_edit *edit) {
    return span_is(word, "REFERENCES") &&
           span_mentions(token_after(word.end), edit->unlinked_tables);
}

static void add_column(bytes *sql, span item, const table_edit *edit, bool *lost_constraint) {
    span name = token_after(item.begin);
    span type = token_after(name.end);
    const char *at = name.end;
    bytes_add(sql, item.begin, (size_t)(at - item.begin));
    if (edit->new_type && token_names(name, edit->geometry_column) &&
        token_names(type, edit->old_type)) {
        bytes_add_char(sql, ' ');
        bytes_add_string(sql, edit->new_type);
        at = type.end;
    }
    while (at < item.end) {
        span group = group_after(at);
        if (edit->drops_unique && span_is(group, "UNIQUE")) {
            group.end = after_conflict_clause(group.end);
        } else if (starts_unlinked_reference(group, edit)) {
            group.end = after_reference(token_after(group.end).end);
        } else if (span_is(group, "CHECK") &&
                   span_mentions(group_after(group.end), edit->dropped_columns)) {
            group = group_after(group.end);
            *lost_constraint = true;
        } else {
            bytes_add(sql, at, (size_t)(group.end - at));
        }
        at = group.end;
    }
}

static bool keeps_constraint(span item, const table_edit *edit, bool *lost_constraint) {
    span kind = token_after(item.begin);
    if (span_is(kind, "CONSTRAINT")) {
        kind = token_after(token_after(kind.end).end);
    }
    /* The columns after REFERENCES are those of another table. */
    span own =
        span_is(kind, "FOREIGN") ? group_after(token_after(kind.end).end) : group_after(kind.end);
    if (span_mentions(own, edit->dropped_columns)) {
        *lost_constraint = true;
        return false;
    }
    return !(edit->drops_unique && span_is(kind, "UNIQUE")) &&
           !starts_unlinked_reference(token_after(own.end), edit);
}

char *definition_edit_table(const char *sql, const table_edit *edit, bool *lost_constraint) {
    bytes edited = {0};
    const char *at = after_first_parenthesis(sql);
    bytes_add(&edited, sql, (size_t)(at - sql));
    const char *separator = "";
    const char *added = edit->added_columns; /* columns must come before constraints */
    span ending;
    do {
        span item = item_after(at);
        span first = token_after(at);
        if (is_constraint(first)) {
            bytes_add_string(&edited, added);
            added = "";
            if (keeps_constraint(item, edit, lost_constraint)) {
                bytes_add_char(&edited, ',');
                bytes_add(&edited, item.begin, span_length(item));
            }
        } else if (span_length(item) && !span_mentions(first, edit->dropped_columns)) {
            bytes_add_string(&edited, separator);
            separator = ",";
            add_column(&edited, item, edit, lost_constraint);
        }
        ending = token_after(item.end);
        at = ending.end;
    } while (*ending.begin == ',');
    bytes_add_string(&edited, added);
    bytes_add_string(&edited, ending.begin);
    bytes_string(&edited);
    return edited.data;
}
