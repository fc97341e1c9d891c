#include "source.h"

#include "../../base/message.h"
#include "../format.h"
#include "gunzip.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static int64_t count_line_ends(const char *begin, const char *end) {
    if (!memchr(begin, '\n', (size_t)(end - begin)) &&
        !memchr(begin, '\r', (size_t)(end - begin))) {
        return 0;
    }
    int64_t count = 0;
    for (const char *c = begin; c < end; c++) {
        count += *c == '\n' || (*c == '\r' && (c + 1 == end || c[1] != '\n'));
    }
    return count;
}

static int64_t line_at(const text_source *source, const char *place) {
    return source->line + count_line_ends(source_rest(source).begin, place);
}

static bool read_bytes(text_source *source, bytes *target, size_t count) {
    size_t got = 0;
    if (!source->stream->read(source->stream, bytes_room(target, count), count, &got)) {
        return false;
    }
    target->size += got;
    source->ended = got < count;
    return true;
}

static bool decode(text_source *source) {
    char *in = source->undecoded.data;
    size_t left = source->undecoded.size;
    int error = 0;
    do {
        size_t room = 2 * left + 16;
        char *out = bytes_room(&source->text, room);
        error = iconv(source->decoder, &in, &left, &out, &room) == (size_t)-1 ? errno : 0;
        source->text.size = (size_t)(out - source->text.data);
    } while (error == E2BIG);
    /* EINVAL is a character that the next read completes. */
    if (error == EILSEQ || (error && source->ended)) {
        return FAIL("%s:%" PRId64 ": the text is not valid %s", source->name,
                    line_at(source, source_rest(source).end), source->encoding);
    }
    memmove(source->undecoded.data, in, left);
    source->undecoded.size = left;
    return true;
}

/* The parsers stop at the NUL after the text, so there must be none within it. */
static bool terminate(text_source *source, size_t checked) {
    const char *text = bytes_string(&source->text);
    const char *nul = memchr(text + checked, '\0', source->text.size - checked);
    return !nul ||
           FAIL("%s:%" PRId64
                ": a NUL byte, so this is not text; --input-format=gdal reads other formats",
                source->name, line_at(source, nul));
}

/* The encoding that the first bytes show, and the length of their byte-order mark. */
static const char *marked_encoding(const bytes *head, size_t *mark_length) {
    static const struct {
        const char *mark, *encoding;
        size_t length;
    } marks[] = {{"\xEF\xBB\xBF", "UTF-8", 3},
                 {"\xFF\xFE\0\0", "UTF-32LE", 4},
                 {"\0\0\xFE\xFF", "UTF-32BE", 4},
                 {"\xFF\xFE", "UTF-16LE", 2},
                 {"\xFE\xFF", "UTF-16BE", 2}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (head->size >= marks[i].length &&
            memcmp(head->data, marks[i].mark, marks[i].length) == 0) {
            *mark_length = marks[i].length;
            return marks[i].encoding;
        }
    }
    const char *b = head->data;
    if (head->size >= 4 && !b[0] == !b[2] && !b[1] == !b[3] && !b[0] != !b[1]) {
        return b[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return NULL;
}

static bool starts_with(const bytes *head, const char *mark) {
    return head->size >= strlen(mark) && memcmp(head->data, mark, strlen(mark)) == 0;
}

static bool read_head(text_source *source, bytes *head) {
    if (!read_bytes(source, head, READ_BYTES)) {
        return false;
    }
    if (starts_with(head, "\x1F\x8B")) {
        bool wrapped = gunzip_wrap(&source->stream, head);
        head->size = 0;
        if (!wrapped || !read_bytes(source, head, READ_BYTES)) {
            return false;
        }
    }
    const char *advice = format_advice(head->data, head->size);
    return !advice || FAIL("%s: %s", source->name, advice);
}

bool source_open(text_source *source, byte_stream *stream, const char *name, const char *encoding) {
    *source = (text_source){.stream = stream, .name = name, .line = 1};
    stream->name = name;
    bytes *head = &source->undecoded;
    if (!read_head(source, head)) {
        return false;
    }
    size_t mark_length = 0;
    const char *marked = marked_encoding(head, &mark_length);
    head->size -= mark_length;
    memmove(head->data, head->data + mark_length, head->size);
    source->encoding = marked ? marked : encoding;
    if (!source->encoding || strcmp(source->encoding, "UTF-8") == 0) {
        bytes_add(&source->text, head->data, head->size);
        return terminate(source, 0);
    }
    source->decoder = iconv_open("UTF-8", source->encoding);
    if ((intptr_t)source->decoder == -1) {
        exit_for_usage("--encoding: '%s' is unknown; " ENCODING_ADVICE, source->encoding);
    }
    source->decodes = true;
    return decode(source) && terminate(source, 0);
}

void source_close(text_source *source) {
    if (source->decodes) {
        iconv_close(source->decoder);
    }
    source->stream->close(source->stream);
    free(source->text.data);
    free(source->undecoded.data);
}

bool source_read_more(text_source *source) {
    size_t held = source->text.size - source->start;
    if (held > MAX_LINE_BYTES) {
        return FAIL("%s:%" PRId64 ": the line is longer than the limit of %zu MiB, or a quote in "
                    "it is never closed",
                    source->name, source->line, MAX_LINE_BYTES >> 20);
    }
    memmove(source->text.data, source->text.data + source->start, held);
    source->text.size = held;
    source->start = 0;
    /* Doubling keeps the rescans of a long line linear in its length. */
    size_t count = READ_BYTES + (held < MAX_LINE_BYTES - held ? held : MAX_LINE_BYTES - held);
    bool ok = source->decodes ? read_bytes(source, &source->undecoded, count) && decode(source)
                              : read_bytes(source, &source->text, count);
    return ok && terminate(source, held);
}

bool source_peek_line(text_source *source, span *line) {
    return source_peek_line_at(source, 0, line);
}

bool source_peek_line_at(text_source *source, size_t offset, span *line) {
    for (;;) {
        span rest = source_rest(source);
        rest.begin += offset;
        *line = (span){rest.begin, rest.begin + strcspn(rest.begin, "\r\n")};
        /* One byte more shows whether a CR has an LF after it. */
        if (source->ended || rest.end - line->end > 1) {
            return true;
        }
        if (!source_read_more(source)) {
            return false;
        }
    }
}

size_t source_offset_after(const text_source *source, const char *end) {
    end += *end == '\r';
    end += *end == '\n';
    return (size_t)(end - source_rest(source).begin);
}

void source_consume(text_source *source, const char *end) {
    source->line = line_at(source, end) + 1;
    source->start += source_offset_after(source, end);
}

double source_progress(const text_source *source) {
    const byte_stream *stream = source->stream;
    return stream->size ? (double)stream->position / (double)stream->size : -1;
}

span span_trim(span text) {
    while (text.begin < text.end && (unsigned char)*text.begin <= ' ') {
        text.begin++;
    }
    while (text.begin < text.end && (unsigned char)text.end[-1] <= ' ') {
        text.end--;
    }
    return text;
}

bool span_is(span text, const char *word) {
    return span_length(text) == strlen(word) && strncasecmp(text.begin, word, strlen(word)) == 0;
}
