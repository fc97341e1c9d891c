#include "points.h"

#include "../../../base/number.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

/* GPX allows no exponent. */
static void add_decimal(bytes *text, double value) {
    char digits[NUMBER_MAX_LENGTH + 1];
    digits[number_print(digits, value, SIMDCLIP_F64)] = '\0';
    const char *exponent = strchr(digits, 'e');
    long power = exponent ? strtol(exponent + 1, NULL, 10) : 0;
    char *plain = exponent ? new_string("%.*f", power < 0 ? (int)(16 - power) : 0, value) : NULL;
    bytes_add_string(text, plain ? plain : digits);
    free(plain);
}

void gpx_add_degrees(bytes *text, const char *name, double value) {
    bytes_add_char(text, ' ');
    bytes_add_string(text, name);
    bytes_add_string(text, "=\"");
    add_decimal(text, value);
    bytes_add_char(text, '"');
}

typedef struct moment {
    double local, offset; /* in seconds; the former since 1970 */
    span zone;
} moment;

static bool read_time(const xml_element *point, moment *found) {
    xml_element element;
    struct tm parts = {0};
    const char *at = xml_find(point, "time", &element)
                         ? strptime(element.content.begin, " %Y-%m-%dT%H:%M:", &parts)
                         : NULL;
    double seconds = 0;
    if (!at || number_parse(&at, element.content.end, SIMDCLIP_F64, &seconds) != NUMBER_OK ||
        !(seconds >= 0 && seconds < 61)) {
        return false;
    }
    *found = (moment){(double)timegm(&parts) + seconds, 0, {at, at + strspn(at, "Z+-:0123456789")}};
    if ((*at == '+' || *at == '-') &&
        (strptime(at + 1, "%H:%M", &parts) || strptime(at + 1, "%H%M", &parts))) {
        found->offset = (*at == '+' ? 60 : -60) * (60.0 * parts.tm_hour + parts.tm_min);
    }
    return true;
}

/* To the millisecond, in the time zone of the earlier point. */
static void add_time_between(bytes *text, const xml_element ends[2], double share) {
    moment from, to;
    if (!read_time(&ends[0], &from) || !read_time(&ends[1], &to)) {
        return;
    }
    double duration = (to.local - to.offset) - (from.local - from.offset);
    double milliseconds = round(1000 * (from.local + share * duration));
    time_t seconds = (time_t)floor(milliseconds / 1000);
    int rest = (int)(milliseconds - 1000 * (double)seconds);
    struct tm parts = {0};
    gmtime_r(&seconds, &parts);
    enum { ROOM = 64 };
    text->size += strftime(bytes_room(text, ROOM), ROOM, "<time>%Y-%m-%dT%H:%M:%S", &parts);
    text->size += rest ? (size_t)snprintf(bytes_room(text, ROOM), ROOM, ".%03d", rest) : 0;
    xml_add_span(text, from.zone);
    bytes_add_string(text, "</time>");
}

void gpx_add_point(bytes *text, const gpx_document *document, const double vertex[4]) {
    size_t last = document->points.count - 1;
    size_t index = (size_t)fmin(fmax(vertex[3], 0), (double)last);
    double share = vertex[3] - (double)index;
    xml_element point = gpx_element(&document->points.items[index]);
    double given[3];
    gpx_position(&point, given);
    if (share == 0 && given[0] == vertex[0] && given[1] == vertex[1]) {
        xml_add_span(text, point.whole);
        return;
    }
    bytes_add_char(text, '<');
    xml_add_span(text, point.name);
    gpx_add_degrees(text, "lat", vertex[1]);
    gpx_add_degrees(text, "lon", vertex[0]);
    bytes_add_char(text, '>');
    if (share == 0 || index == last) {
        /* Only rounding has moved it. */
        xml_add_span(text, point.content);
    } else {
        if (isfinite(vertex[2])) {
            bytes_add_string(text, "<ele>");
            add_decimal(text, vertex[2]);
            bytes_add_string(text, "</ele>");
        }
        xml_element ends[] = {point, gpx_element(&document->points.items[index + 1])};
        add_time_between(text, ends, share);
    }
    bytes_add_string(text, "</");
    xml_add_span(text, point.name);
    bytes_add_char(text, '>');
}
