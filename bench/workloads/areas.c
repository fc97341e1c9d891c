#include "areas.h"

#include "workloads.h"

#include <math.h>
#include <string.h>

area_set empty_area_set(size_t rings, size_t vertices) {
    return (area_set){{.xy = allocate((vertices + 1) * 2 * sizeof(double)),
                       .offsets = allocate((rings + 1) * sizeof(int64_t))},
                      .shells = allocate((rings + 1) * sizeof(int64_t))};
}

/* Returns the place for its vertices. */
static double *add_ring(area_set *set, size_t length, bool is_shell) {
    line_set *rings = &set->rings;
    rings->vertex_count += length;
    rings->offsets[++rings->count] = (int64_t)rings->vertex_count;
    set->count += is_shell;
    set->shells[set->count] = (int64_t)rings->count;
    return rings->xy + 2 * (rings->vertex_count - length);
}

void add_polygon(area_set *to, const area_set *from, size_t polygon) {
    const size_t shell = (size_t)from->shells[polygon];
    for (size_t ring = shell; ring < (size_t)from->shells[polygon + 1]; ring++) {
        const size_t length = line_length(&from->rings, ring);
        memcpy(add_ring(to, length, ring == shell), line_vertices(&from->rings, ring),
               length * 2 * sizeof(double));
    }
}

const area_set *footprints(size_t shrink) {
    enum { COUNT = 2000000, MOST_SIDES = 12 };
    static area_set set;
    if (set.shells == NULL) {
        const simdclip_window europe = EUROPE_WINDOW;
        uint64_t seed = 1;
        set = empty_area_set(COUNT / shrink, COUNT / shrink * (MOST_SIDES + 1));
        while (set.count < COUNT / shrink) {
            const size_t sides = (size_t)uniform(&seed, 4, MOST_SIDES + 1);
            const double x = uniform(&seed, europe.xmin, europe.xmax);
            const double y = uniform(&seed, europe.ymin, europe.ymax);
            const double cosine = cos(2 * PI / (double)sides), sine = sin(2 * PI / (double)sides);
            double *xy = add_ring(&set, sides + 1, true), east = 1, north = 0;
            for (size_t i = 0; i < sides; i++) {
                const double radius = uniform(&seed, 1e-4, 3e-4),
                             turned = east * cosine - north * sine;
                xy[2 * i] = x + radius * east;
                xy[2 * i + 1] = y + radius * north;
                north = east * sine + north * cosine;
                east = turned;
            }
            memcpy(xy + 2 * sides, xy, 2 * sizeof(double));
        }
    }
    return &set;
}

#ifdef HAVE_SHAPELIB

#include "shapes.h"

static void add_shape(area_set *set, const SHPObject *shape, size_t shrink, size_t *seen) {
    enum { LONG_RING = 10000 };
    bool shell_kept = false;
    for (int ring = 0; ring < shape->nParts; ring++) {
        const size_t length = (size_t)ring_length(shape, ring),
                     first = (size_t)shape->panPartStart[ring];
        const bool is_shell = !is_hole(shape, ring);
        const bool kept =
            (is_shell || shell_kept) && (length >= LONG_RING || (*seen)++ % shrink == 0);
        shell_kept = is_shell ? kept : shell_kept;
        double *xy = kept ? add_ring(set, length, is_shell) : NULL;
        for (size_t i = 0; kept && i < length; i++) {
            xy[2 * i] = shape->padfX[first + i];
            xy[2 * i + 1] = shape->padfY[first + i];
        }
    }
}

static area_set read_areas(const char *path, size_t shrink) {
    SHPHandle file = SHPOpen(path, "rb");
    if (file == NULL) {
        return (area_set){.rings.missing =
                              "no Natural Earth: install the package libmagics++-data"};
    }
    /* A vertex takes 16 bytes of the file. */
    area_set set = empty_area_set(file->nFileSize / 16, file->nFileSize / 16);
    size_t seen = 0;
    for (int i = 0; i < file->nRecords; i++) {
        SHPObject *shape = SHPReadObject(file, i);
        if (shape != NULL) {
            add_shape(&set, shape, shrink, &seen);
        }
        SHPDestroyObject(shape);
    }
    SHPClose(file);
    return set;
}

#else

static area_set read_areas(const char *path, size_t shrink) {
    (void)path, (void)shrink;
    return (area_set){.rings.missing = "built without Shapelib: install the package libshp-dev"};
}

#endif

static const area_set *read_once(area_set *set, const char *path, size_t shrink) {
    if (set->shells == NULL && set->rings.missing == NULL) {
        *set = read_areas(path, shrink);
    }
    return set;
}

const area_set *earth_land(size_t shrink) {
    static area_set set;
    return read_once(&set, "/usr/share/magics/10m/ne_10m_land.shp", shrink);
}

const area_set *earth_ocean(size_t shrink) {
    static area_set set;
    return read_once(&set, "/usr/share/magics/10m/ne_10m_ocean.shp", shrink);
}
