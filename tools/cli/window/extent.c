#include "extent.h"

extent extent_union(extent a, extent b) {
    for (size_t i = 0; i < 2; i++) {
        a.low[i] = b.low[i] < a.low[i] ? b.low[i] : a.low[i];
        a.high[i] = b.high[i] > a.high[i] ? b.high[i] : a.high[i];
    }
    return a;
}

extent extent_of_vertices(const double *coordinates, size_t dimensions, int64_t first,
                          int64_t end) {
    extent box = EMPTY_EXTENT;
    for (int64_t i = first; i < end; i++) {
        const double *at = coordinates + (size_t)i * dimensions;
        if (isfinite(at[0]) && isfinite(at[1])) {
            box = extent_union(box, (extent){{at[0], at[1]}, {at[0], at[1]}});
        }
    }
    return box;
}

extent extent_of_features(const batch *lines, size_t first, size_t last) {
    if (first == last) {
        return EMPTY_EXTENT;
    }
    const feature *final = &lines->features[last - 1];
    return extent_of_vertices(lines->coordinates, lines->dimensions,
                              lines->offsets[lines->features[first].first_part],
                              lines->offsets[final->first_part + final->part_count]);
}

bool extents_meet(extent a, extent b) {
    return a.low[0] <= b.high[0] && b.low[0] <= a.high[0] && a.low[1] <= b.high[1] &&
           b.low[1] <= a.high[1];
}
