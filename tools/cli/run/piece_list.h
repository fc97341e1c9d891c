/* A growing list of pieces: the lines, points and rings that clipping has left of some features. */
#ifndef CLI_RUN_PIECE_LIST_H
#define CLI_RUN_PIECE_LIST_H

#include "../formats/writer.h"

/* Starts zeroed. `dimensions` may change only while the list is empty. */
typedef struct piece_list {
    pieces all;
    size_t dimensions;
    size_t capacity, coordinate_capacity;
} piece_list;

static inline size_t pieces_vertex_count(const pieces *some) {
    return some->count ? (size_t)(some->offsets[some->count] - some->offsets[0]) : 0;
}

/* Pieces [begin, end) of the list, numbered from 0, in the list's own memory. */
static inline pieces piece_list_slice(const piece_list *list, size_t begin, size_t end) {
    const pieces *all = &list->all;
    if (begin == end) {
        return (pieces){0};
    }
    return (pieces){.count = end - begin,
                    .coordinates = all->coordinates,
                    .offsets = all->offsets + begin,
                    .source = all->source + begin,
                    .kinds = all->kinds + begin,
                    .flags = all->flags + begin,
                    .cell = all->cell + begin};
}

/* Appends room for some pieces, and returns its slice. The caller fills in all of it but
 * offsets[0], which says where its vertices start. */
pieces piece_list_extend(piece_list *list, size_t count, size_t vertex_count);
void piece_list_remove_first(piece_list *list, size_t count);
void piece_list_free(piece_list *list);

#endif
