#include "piece_list.h"

#include <stdlib.h>
#include <string.h>

pieces piece_list_extend(piece_list *list, size_t count, size_t vertex_count) {
    pieces *all = &list->all;
    size_t begin = all->count;
    all->coordinates =
        reserve(all->coordinates, &list->coordinate_capacity,
                (pieces_vertex_count(all) + vertex_count) * list->dimensions, sizeof(double));
    all->count += count;
    if (all->count > list->capacity) {
        all->source = reserve(all->source, &list->capacity, all->count, sizeof(size_t));
        all->offsets = resize(all->offsets, list->capacity + 1, sizeof(int64_t));
        all->kinds = resize(all->kinds, list->capacity, 1);
        all->flags = resize(all->flags, list->capacity, 1);
        all->cell = resize(all->cell, list->capacity, sizeof(uint64_t));
        all->offsets[0] = 0;
    }
    return piece_list_slice(list, begin, all->count);
}

void piece_list_remove_first(piece_list *list, size_t count) {
    pieces *all = &list->all;
    pieces rest = piece_list_slice(list, count, all->count);
    all->count = rest.count;
    if (count == 0 || rest.count == 0) {
        return;
    }
    int64_t removed = rest.offsets[0];
    memmove(all->coordinates, all->coordinates + (size_t)removed * list->dimensions,
            pieces_vertex_count(&rest) * list->dimensions * sizeof(double));
    for (size_t i = 0; i < rest.count; i++) {
        all->offsets[i + 1] = rest.offsets[i + 1] - removed;
        all->source[i] = rest.source[i];
        all->kinds[i] = rest.kinds[i];
        all->flags[i] = rest.flags[i];
        all->cell[i] = rest.cell[i];
    }
}

void piece_list_free(piece_list *list) {
    free(list->all.coordinates);
    free(list->all.offsets);
    free(list->all.source);
    free(list->all.kinds);
    free(list->all.flags);
    free(list->all.cell);
}
