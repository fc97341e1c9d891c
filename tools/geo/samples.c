/* Tests a moved part on points whose place is known on both maps. */
#include "mover.h"

#include <stdlib.h>

enum { ON_GLOBE = 1024, NEAR_PART = 16, MOST = ON_GLOBE + NEAR_PART };
static const double GOLDEN = 0.6180339887498949;

/* A sample on one map. Sorted by y, these let each edge find the few that it passes. */
typedef struct probe {
    geo_point at;
    size_t sample;
} probe;

typedef struct probe_list {
    probe *probes;
    size_t count;
} probe_list;

struct geo_samples {
    geo_point *from, *to; /* those on the globe, then those near each part */
    probe on_mask[ON_GLOBE], on_layer[ON_GLOBE];
    size_t mask_count, layer_count;
};

static int compare_probes(const void *a, const void *b) {
    double first = ((const probe *)a)->at.y;
    double second = ((const probe *)b)->at.y;
    return (first > second) - (first < second);
}

static size_t sort_probes(probe *probes, const geo_point *points, size_t count,
                          size_t first_sample) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (geo_exists(points[i])) {
            probes[kept++] = (probe){points[i], first_sample + i};
        }
    }
    qsort(probes, kept, sizeof *probes, compare_probes);
    return kept;
}

/* Point i of a Fibonacci lattice in the unit square, which lines up with no round number. */
static geo_point lattice(size_t i, size_t count) {
    return (geo_point){fmod((double)(i + 1) * GOLDEN, 1), ((double)i + GOLDEN) / (double)count};
}

/* Ground that the mask's own map cannot show is a sample too: it lies outside the mask. */
static void sample_globe(geo_mover *mover, geo_point *from, geo_point *to) {
    geo_point *ground = mover->scratch + (size_t)2 * GEO_BLOCK;
    geo_point *back = ground + ON_GLOBE;
    geo_point *direct = back + ON_GLOBE;
    for (size_t i = 0; i < ON_GLOBE; i++) {
        geo_point unit = lattice(i, ON_GLOBE);
        ground[i] = (geo_point){360 * unit.x - 180, asin(2 * unit.y - 1) * 180 / GEO_PI};
    }
    geo_transform(mover, GEO_GLOBE_TO_MASK, ground, from, ON_GLOBE);
    geo_transform(mover, GEO_MASK_TO_GLOBE, from, back, ON_GLOBE);
    geo_place(mover, from, to, ON_GLOBE);
    geo_transform(mover, GEO_GLOBE_TO_LAYER, ground, direct, ON_GLOBE);
    for (size_t i = 0; i < ON_GLOBE; i++) {
        if (!(geo_ground_distance(ground[i], back[i]) < GEO_SLACK)) {
            from[i] = (geo_point){NAN, NAN};
            to[i] = direct[i];
        }
    }
    geo_transform(mover, GEO_LAYER_TO_GLOBE, to, back, ON_GLOBE);
    for (size_t i = 0; i < ON_GLOBE; i++) {
        if (!(geo_ground_distance(ground[i], back[i]) < GEO_SLACK)) {
            to[i] = (geo_point){NAN, NAN};
        }
    }
}

static void sample_box(const geo_rings *strips, size_t part, geo_point *from) {
    geo_point low = {INFINITY, INFINITY};
    geo_point high = {-INFINITY, -INFINITY};
    for (int64_t ring = strips->part_offsets[part]; ring < strips->part_offsets[part + 1]; ring++) {
        for (int64_t i = strips->ring_offsets[ring]; i < strips->ring_offsets[ring + 1]; i++) {
            geo_point point = strips->points[i];
            low = (geo_point){fmin(low.x, point.x), fmin(low.y, point.y)};
            high = (geo_point){fmax(high.x, point.x), fmax(high.y, point.y)};
        }
    }
    for (size_t i = 0; i < NEAR_PART; i++) {
        geo_point unit = lattice(i, NEAR_PART);
        from[i] = (geo_point){low.x + unit.x * (high.x - low.x), low.y + unit.y * (high.y - low.y)};
    }
}

geo_samples *geo_samples_create(geo_mover *mover, const geo_rings *strips) {
    size_t count = ON_GLOBE + NEAR_PART * strips->part_count;
    size_t capacities[2] = {0};
    geo_samples *self = geo_reserve(mover, NULL, &capacities[0], 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->from = geo_reserve(mover, NULL, &capacities[1], 2 * count, sizeof(geo_point));
    if (!self->from) {
        return self;
    }
    self->to = self->from + count;
    sample_globe(mover, self->from, self->to);
    for (size_t part = 0; part < strips->part_count; part++) {
        sample_box(strips, part, self->from + ON_GLOBE + NEAR_PART * part);
    }
    for (size_t first = 0; first < count;) {
        size_t size = first == 0 ? ON_GLOBE : count - first < GEO_BLOCK ? count - first : GEO_BLOCK;
        if (first > 0) {
            geo_erase_off_map(mover, GEO_MASK_TO_GLOBE, self->from + first, size, GEO_SLACK);
            geo_place(mover, self->from + first, self->to + first, size);
        }
        /* Where a projection fades out slowly, the joins of torn rings may cross what is left. */
        geo_erase_off_map(mover, GEO_LAYER_TO_GLOBE, self->to + first, size, GEO_SLACK / 100);
        first += size;
    }
    self->mask_count = sort_probes(self->on_mask, self->from, ON_GLOBE, 0);
    self->layer_count = sort_probes(self->on_layer, self->to, ON_GLOBE, 0);
    return self;
}

void geo_samples_free(geo_samples *samples) {
    if (samples) {
        free(samples->from);
        free(samples);
    }
}

/* How often the edge, with its copies if the map has a period, passes east of the point. */
static bool passes_east(geo_point a, geo_point b, geo_point point, double period) {
    double x = a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
    /* A ring crosses a level an even number of times, so whole turns count as well as any point. */
    return period > 0 ? fmod(floor((x - point.x) / period), 2) != 0 : x > point.x;
}

/* Flips `differs` for each probe that lies in the part. */
static void flip_inside(const geo_rings *rings, size_t part, double period, probe_list list,
                        bool *differs) {
    for (int64_t r = rings->part_offsets[part]; r < rings->part_offsets[part + 1]; r++) {
        const geo_point *ring = rings->points + rings->ring_offsets[r];
        size_t count = (size_t)(rings->ring_offsets[r + 1] - rings->ring_offsets[r]);
        size_t below = 0; /* probes under the edge's start */
        while (below < list.count && list.probes[below].at.y < ring[count - 1].y) {
            below++;
        }
        for (size_t i = 0; i < count; i++) {
            geo_point a = ring[i ? i - 1 : count - 1];
            for (; below < list.count && list.probes[below].at.y < ring[i].y; below++) {
                const probe *next = &list.probes[below];
                differs[next->sample] ^= passes_east(a, ring[i], next->at, period);
            }
            for (; below > 0 && list.probes[below - 1].at.y >= ring[i].y; below--) {
                const probe *next = &list.probes[below - 1];
                differs[next->sample] ^= passes_east(a, ring[i], next->at, period);
            }
        }
    }
}

static bool is_near_boundary(const geo_mover *mover, const geo_rings *moved, geo_point point,
                             double gap) {
    double reach = gap + 2 * geo_tolerance(mover, point);
    for (size_t r = (size_t)moved->part_offsets[moved->part_count - 1]; r < moved->ring_count;
         r++) {
        int64_t before = moved->ring_offsets[r + 1] - 1;
        for (int64_t i = moved->ring_offsets[r]; i < moved->ring_offsets[r + 1]; before = i++) {
            double along = 0;
            if (geo_stray(mover, point, moved->points[before], moved->points[i], &along) <= reach) {
                return true;
            }
        }
    }
    return false;
}

geo_verdict geo_judge(geo_mover *mover, geo_samples *samples, const geo_rings *strips, size_t part,
                      const geo_rings *moved, double gap) {
    geo_verdict verdict = {0};
    if (!geo_ok(mover)) {
        return verdict;
    }
    size_t own = ON_GLOBE + NEAR_PART * part;
    probe on_mask[NEAR_PART];
    probe on_layer[NEAR_PART];
    const probe_list lists[2][2] = {
        {{samples->on_mask, samples->mask_count},
         {on_mask, sort_probes(on_mask, samples->from + own, NEAR_PART, ON_GLOBE)}},
        {{samples->on_layer, samples->layer_count},
         {on_layer, sort_probes(on_layer, samples->to + own, NEAR_PART, ON_GLOBE)}}};
    bool differs[MOST] = {0};
    for (size_t i = 0; i < 2; i++) {
        flip_inside(strips, part, mover->mask.period, lists[0][i], differs);
        flip_inside(moved, moved->part_count - 1, 0, lists[1][i], differs);
    }
    geo_point *wrong = mover->scratch;
    for (size_t i = 0; i < 2; i++) {
        for (const probe *at = lists[1][i].probes; at < lists[1][i].probes + lists[1][i].count;
             at++) {
            wrong[verdict.wrong] = at->at;
            *(differs[at->sample] ? &verdict.wrong : &verdict.right) += 1;
        }
    }
    while (verdict.wrong > 0 && verdict.wrong <= verdict.right &&
           is_near_boundary(mover, moved, wrong[verdict.wrong - 1], gap)) {
        verdict.wrong--;
    }
    verdict.place = wrong[verdict.wrong ? verdict.wrong - 1 : 0];
    return verdict;
}
