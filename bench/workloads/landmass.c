#include "geodata.h"

#ifdef HAVE_SHAPELIB

#include "shapes.h"

static int longest_ring(const SHPObject *shape) {
    int longest = 0;
    for (int ring = 1; ring < shape->nParts; ring++) {
        if (ring_length(shape, ring) > ring_length(shape, longest)) {
            longest = ring;
        }
    }
    return longest;
}

static line_set polygon_at(const SHPObject *shape, int ring) {
    line_set rings = {.xy = allocate((size_t)shape->nVertices * 2 * sizeof(double)),
                      .offsets = allocate(((size_t)shape->nParts + 1) * sizeof(int64_t))};
    do {
        for (int i = shape->panPartStart[ring]; i < ring_end(shape, ring); i++) {
            rings.xy[2 * rings.vertex_count] = shape->padfX[i];
            rings.xy[2 * rings.vertex_count + 1] = shape->padfY[i];
            rings.vertex_count++;
        }
        rings.offsets[++rings.count] = (int64_t)rings.vertex_count;
    } while (++ring < shape->nParts && is_hole(shape, ring));
    return rings;
}

static line_set read_landmass(void) {
    line_set rings = {.missing = "no ne_50m_land.shp: install the package libmagics++-data"};
    SHPHandle file = SHPOpen("/usr/share/magics/50m/ne_50m_land.shp", "rb");
    if (file == NULL) {
        return rings;
    }
    SHPObject *largest = NULL;
    for (int i = 0; i < file->nRecords; i++) {
        SHPObject *shape = SHPReadObject(file, i);
        if (shape != NULL && shape->nParts > 0 &&
            (!largest || shape->nVertices > largest->nVertices)) {
            SHPDestroyObject(largest);
            largest = shape;
        } else {
            SHPDestroyObject(shape);
        }
    }
    if (largest != NULL) {
        rings = polygon_at(largest, longest_ring(largest));
    }
    SHPDestroyObject(largest);
    SHPClose(file);
    return rings;
}

#else

static line_set read_landmass(void) {
    return (line_set){.missing = "built without Shapelib: install the package libshp-dev"};
}

#endif

const line_set *landmass(void) {
    static line_set rings;
    if (rings.xy == NULL && rings.missing == NULL) {
        rings = read_landmass();
    }
    return &rings;
}
