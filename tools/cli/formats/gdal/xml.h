/* Just enough XML to copy elements from one text to another without changing them. */
#ifndef CLI_FORMATS_GDAL_XML_H
#define CLI_FORMATS_GDAL_XML_H

#include "../text/source.h"

typedef struct xml_element {
    span whole, name, attributes, content;
} xml_element;

/* Takes the first element from the front of `rest`, which lies in a text that ends in NUL. False if
 * no whole one is left. */
bool xml_next(span *rest, xml_element *element);
bool xml_next_attribute(span *rest, span *name, span *value);
bool xml_is(span name, const char *word);
/* Without the prefix of its namespace. */
span xml_local_name(span name);
bool xml_find(const xml_element *parent, const char *name, xml_element *child);
/* Empty if the element has no such attribute. */
span xml_attribute(const xml_element *element, const char *name);
void xml_add_span(bytes *text, span part);
/* Adds what the text stands for, without its escapes. */
void xml_add_plain(bytes *text, span escaped);
void xml_add_escaped(bytes *text, const char *plain);

#endif
