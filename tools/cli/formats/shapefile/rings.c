#include "rings.h"

#include <stdlib.h>

typedef struct nested_ring nested_ring;
struct nested_ring {
    size_t begin, end;
    stored_box box;
    double size; /* twice its area */
    bool is_clockwise;
    nested_ring *shell; /* NULL unless it is a hole */
    nested_ring *next;  /* a shell's first hole, or a hole's next */
};

typedef struct point {
    double x, y;
} point;

static point vertex_at(const uint8_t *xy, size_t index) {
    return (point){load_double(xy + 16 * index), load_double(xy + 16 * index + 8)};
}

/* Positive if the path from a over b to c turns left. */
static double turn(point a, point b, point c) {
    return (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
}

void rings_add(ring_nesting *nesting, const uint8_t *xy, size_t begin, size_t end) {
    if (begin == end) {
        return;
    }
    point first = vertex_at(xy, begin);
    point last = first;
    stored_box box = EMPTY_BOX;
    double area = 0;
    for (size_t i = begin; i < end; i++) {
        point next = vertex_at(xy, i);
        box_include(&box, box_of_point(next.x, next.y));
        area += turn(first, last, next);
        last = next;
    }
    nesting->rings =
        reserve(nesting->rings, &nesting->capacity, nesting->count + 1, sizeof(nested_ring));
    nesting->rings[nesting->count++] = (nested_ring){.begin = begin,
                                                     .end = end,
                                                     .box = box,
                                                     .size = isnan(area) ? 0 : fabs(area),
                                                     .is_clockwise = area < 0};
}

typedef enum ring_side { RING_OUTSIDE, RING_INSIDE, RING_BORDER } ring_side;

/* Counts the edges that cross a ray from the point towards +x. */
static ring_side side_of(const nested_ring *ring, const uint8_t *xy, point p) {
    bool is_inside = false;
    point a = vertex_at(xy, ring->end - 1);
    for (size_t i = ring->begin; i < ring->end; i++) {
        point b = vertex_at(xy, i);
        if ((a.y <= p.y || b.y <= p.y) && (a.y >= p.y || b.y >= p.y)) {
            double side = turn(a, b, p);
            if (side == 0 && (a.x <= p.x || b.x <= p.x) && (a.x >= p.x || b.x >= p.x)) {
                return RING_BORDER;
            }
            is_inside ^= (a.y > p.y) != (b.y > p.y) && (side > 0) == (b.y > a.y);
        }
        a = b;
    }
    return is_inside ? RING_INSIDE : RING_OUTSIDE;
}

/* Rings may touch, so the first vertex that is off the outer ring decides. If all are on it, the
 * middle of an edge does. */
static bool surrounds(const nested_ring *outer, const nested_ring *inner, const uint8_t *xy) {
    ring_side side = RING_BORDER;
    for (size_t i = inner->begin; side == RING_BORDER && i < inner->end; i++) {
        side = side_of(outer, xy, vertex_at(xy, i));
    }
    for (size_t i = inner->begin + 1; side == RING_BORDER && i < inner->end; i++) {
        point a = vertex_at(xy, i - 1);
        point b = vertex_at(xy, i);
        side = side_of(outer, xy, (point){(a.x + b.x) / 2, (a.y + b.y) / 2});
    }
    return side != RING_OUTSIDE;
}

/* The larger ring comes first, then the clockwise one, then the earlier. */
static int compare_sizes(const void *one, const void *other) {
    const nested_ring *a = *(nested_ring *const *)one;
    const nested_ring *b = *(nested_ring *const *)other;
    if (a->size != b->size) {
        return a->size > b->size ? -1 : 1;
    }
    return a->is_clockwise != b->is_clockwise ? b->is_clockwise - a->is_clockwise
                                              : (a > b) - (a < b);
}

/* The candidates are in the order of falling size. A hole that is in the box of the largest shell,
 * and in no other, is taken to be in that shell. The test would cost a pass over an ocean's shore
 * for each of its islands. */
static nested_ring *smallest_round(const nested_ring *ring, nested_ring **candidates, size_t count,
                                   const uint8_t *xy) {
    while (count-- > 0) {
        nested_ring *outer = candidates[count];
        if (box_contains(outer->box, ring->box) &&
            ((count == 0 && outer->is_clockwise && !ring->is_clockwise) ||
             surrounds(outer, ring, xy))) {
            return outer;
        }
    }
    return NULL;
}

/* Goes from the largest ring to the smallest. The start of `by_size` is reused for the rings that
 * later ones are tested against: the shells, and the holes of reversed shells. */
static void find_shells(ring_nesting *nesting, const uint8_t *xy) {
    nested_ring **by_size = nesting->by_size = (nested_ring **)reserve(
        (void *)nesting->by_size, &nesting->by_size_capacity, nesting->count, sizeof(void *));
    for (size_t i = 0; i < nesting->count; i++) {
        by_size[i] = &nesting->rings[i];
    }
    qsort((void *)by_size, nesting->count, sizeof(void *), compare_sizes);
    size_t candidates = 0;
    bool has_reversed_shell = false;
    for (size_t i = 0; i < nesting->count; i++) {
        nested_ring *ring = by_size[i];
        nested_ring *outer = !ring->is_clockwise || has_reversed_shell
                                 ? smallest_round(ring, by_size, candidates, xy)
                                 : NULL;
        bool is_hole = outer && !outer->shell && !(ring->is_clockwise && outer->is_clockwise);
        ring->shell = is_hole ? outer : NULL;
        has_reversed_shell |= !is_hole && !ring->is_clockwise;
        if (!is_hole || !outer->is_clockwise) {
            by_size[candidates++] = ring;
        }
    }
}

void rings_to_polygons(ring_nesting *nesting, stored_vertices from, batch *lines) {
    find_shells(nesting, from.xy);
    for (size_t i = nesting->count; i-- > 0;) {
        nested_ring *ring = &nesting->rings[i];
        if (ring->shell) {
            ring->next = ring->shell->next;
            ring->shell->next = ring;
        }
    }
    for (size_t i = 0; i < nesting->count; i++) {
        const nested_ring *ring = nesting->rings[i].shell ? NULL : &nesting->rings[i];
        for (; ring; ring = ring->next) {
            add_stored_part(lines, from, ring->begin, ring->end,
                            ring->shell ? PART_HOLE : PART_SHELL);
        }
    }
}

void rings_free(ring_nesting *nesting) {
    free(nesting->rings);
    free((void *)nesting->by_size);
}
