#include "xml.h"

#include <cpl_string.h>
#include <stdlib.h>

static const char SPACE[] = " \t\r\n";
static const char CDATA[] = "<![CDATA[";

static bool starts_with(const char *at, const char *word) {
    return strncmp(at, word, strlen(word)) == 0;
}

/* Where the tag, comment or other markup that starts at `at` ends; NULL if it does not. */
static const char *skip_markup(const char *at) {
    const char *closer = at[1] == '?'              ? "?>"
                         : at[1] != '!'            ? NULL
                         : starts_with(at, CDATA)  ? "]]>"
                         : starts_with(at, "<!--") ? "-->"
                                                   : NULL;
    if (closer) {
        at = strstr(at + 2, closer);
        return at ? at + strlen(closer) : NULL;
    }
    /* A DOCTYPE has further declarations after its bracket. */
    while (at && *(at += 1 + strcspn(at + 1, "\"'>[")) && *at != '>' && *at != '[') {
        at = strchr(at + 1, *at);
    }
    return at && *at ? at + 1 : NULL;
}

bool xml_next(span *rest, xml_element *element) {
    size_t depth = 0;
    for (const char *at = rest->begin, *end = NULL; at && at < rest->end; at = end) {
        at = memchr(at, '<', (size_t)(rest->end - at));
        if (!at || !(end = skip_markup(at)) || end > rest->end || (at[1] == '/' && depth == 0)) {
            return false;
        }
        if (at[1] == '!' || at[1] == '?') {
            continue;
        }
        bool is_empty = end[-2] == '/';
        if (depth == 0) {
            const char *name_end = at + 1 + strcspn(at + 1, " \t\r\n/>[");
            *element = (xml_element){
                {at, end}, {at + 1, name_end}, {name_end, end - 1 - is_empty}, {end, end}};
        }
        if (at[1] == '/') {
            element->content.end = at;
            depth--;
        } else {
            depth += !is_empty;
        }
        if (depth == 0) {
            rest->begin = element->whole.end = end;
            return true;
        }
    }
    return false;
}

bool xml_next_attribute(span *rest, span *name, span *value) {
    const char *begin = rest->begin + strspn(rest->begin, SPACE);
    const char *quote = begin < rest->end ? strpbrk(begin, "\"'") : NULL;
    const char *end = quote ? strchr(quote + 1, *quote) : NULL;
    if (!end || end >= rest->end) {
        return false;
    }
    *name = (span){begin, begin + strcspn(begin, "= \t\r\n\"'")};
    *value = (span){quote + 1, end};
    rest->begin = end + 1;
    return true;
}

bool xml_is(span name, const char *word) {
    return span_length(name) == strlen(word) && starts_with(name.begin, word);
}

span xml_local_name(span name) {
    const char *colon = memchr(name.begin, ':', span_length(name));
    return colon ? (span){colon + 1, name.end} : name;
}

bool xml_find(const xml_element *parent, const char *name, xml_element *child) {
    for (span rest = parent->content; xml_next(&rest, child);) {
        if (xml_is(child->name, name)) {
            return true;
        }
    }
    return false;
}

span xml_attribute(const xml_element *element, const char *name) {
    for (span rest = element->attributes, key, value; xml_next_attribute(&rest, &key, &value);) {
        if (xml_is(key, name)) {
            return value;
        }
    }
    return span_of("");
}

void xml_add_span(bytes *text, span part) { bytes_add(text, part.begin, span_length(part)); }

void xml_add_plain(bytes *text, span escaped) {
    for (const char *at = escaped.begin; at && at < escaped.end;) {
        const char *markup = memchr(at, '<', (size_t)(escaped.end - at));
        char *run = new_string("%.*s", (int)((markup ? markup : escaped.end) - at), at);
        char *plain = CPLUnescapeString(run, NULL, CPLES_XML);
        bytes_add_string(text, plain);
        CPLFree(plain);
        free(run);
        at = markup ? skip_markup(markup) : NULL;
        if (at && starts_with(markup, CDATA)) {
            bytes_add(text, markup + strlen(CDATA), (size_t)(at - markup) - strlen("<![CDATA[]]>"));
        }
    }
}

void xml_add_escaped(bytes *text, const char *plain) {
    char *escaped = CPLEscapeString(plain, -1, CPLES_XML);
    bytes_add_string(text, escaped);
    CPLFree(escaped);
}
