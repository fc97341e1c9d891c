/* The one place where text is read: it decodes, finds line ends and counts lines. */
#ifndef CLI_FORMATS_TEXT_SOURCE_H
#define CLI_FORMATS_TEXT_SOURCE_H

#include "../../base/buffer.h"
#include "../../system/decoder.h"
#include "byte_stream.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* Fuzzing lowers both, so that small inputs reach the refills and the limit. */
#ifndef MAX_LINE_BYTES
#define MAX_LINE_BYTES ((size_t)256 << 20)
#endif
#ifndef READ_BYTES
#define READ_BYTES ((size_t)256 << 10)
#endif

typedef struct span {
    const char *begin, *end;
} span;

typedef struct text_source {
    byte_stream *stream;
    const char *name;
    bytes text;   /* UTF-8, or the file's own bytes where no encoding is known; then a NUL */
    size_t start; /* of what is not yet consumed */
    int64_t line; /* of `start`, from 1 */
    bool ended;   /* `text` holds all the rest */
    bool decodes;
    iconv_t decoder;
    const char *encoding;
    bytes undecoded;
} text_source;

/* Takes ownership of the stream, and unpacks gzip. `encoding` may be NULL; a byte-order mark
 * overrides it. */
bool source_open(text_source *source, byte_stream *stream, const char *name, const char *encoding);
void source_close(text_source *source);

/* Extends the unconsumed text, which may move. */
bool source_read_more(text_source *source);
/* The next line without its end, not consumed. False on failure; at the end, an empty line. */
bool source_peek_line(text_source *source, span *line);
/* The same for the line that starts `offset` bytes into the unconsumed text. */
bool source_peek_line_at(text_source *source, size_t offset, span *line);
/* The offset of the line after the one that ends at `end`. */
size_t source_offset_after(const text_source *source, const char *end);
/* Consumes up to `end`, and the line end there. */
void source_consume(text_source *source, const char *end);
double source_progress(const text_source *source);

static inline span source_rest(const text_source *source) {
    return (span){source->text.data + source->start, source->text.data + source->text.size};
}

static inline bool source_is_done(const text_source *source) {
    return source->ended && source->start == source->text.size;
}

static inline size_t span_length(span text) { return (size_t)(text.end - text.begin); }
/* The precision with which a message quotes the text. */
static inline int span_quoted(span text) {
    return span_length(text) < 40 ? (int)span_length(text) : 40;
}
static inline span span_of(const char *text) { return (span){text, text + strlen(text)}; }
span span_trim(span text);
/* Ignores letter case. */
bool span_is(span text, const char *word);

#endif
