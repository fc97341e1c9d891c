#include "warnings.h"

#include "../base/message.h"

enum { MOST_BUFFER_CELLS = 2 };

/* Published data often overshoots 180 degrees by a rounding error. */
static const double CLEARLY_PAST = 180.001;

static extent part_extent(const simdclip_rings *rings, size_t part) {
    return extent_of_vertices(rings->coordinates, 2, rings->ring_offsets[rings->part_offsets[part]],
                              rings->ring_offsets[rings->part_offsets[part + 1]]);
}

static bool within_latitudes(extent box) { return box.low[1] >= -90 && box.high[1] <= 90; }

/* If the window looks like one in degrees that passes 180 east or west, the part that does, moved
 * round by a turn. */
static extent beyond_antimeridian(const window *frame) {
    extent box = window_extent(frame);
    double west = box.low[0], east = box.high[0];
    bool passes_east = west < 180 && east > CLEARLY_PAST,
         passes_west = west < -CLEARLY_PAST && east > -180;
    if (!within_latitudes(box) || east - west >= 360 || !(passes_east || passes_west)) {
        return EMPTY_EXTENT;
    }
    box.low[0] = passes_east ? -180 : west + 360;
    box.high[0] = passes_east ? east - 360 : 180;
    return box;
}

void warn_of_odd_window(window *frame) {
    extent box = window_extent(frame);
    frame->unwrapped = frame->may_miss ? beyond_antimeridian(frame) : EMPTY_EXTENT;
    if (frame->shape.shape == SIMDCLIP_GRID) {
        double width = mean_cell(&frame->x);
        /* Web tiles in degrees grow flat toward the poles, so their width is the measure. */
        double cells = fmax(frame->x.buffer / width,
                            frame->y.buffer / (frame->is_web ? width : mean_cell(&frame->y)));
        if (cells > MOST_BUFFER_CELLS) {
            say("warning: --buffer is %.3g times the size of a cell; it is in the layer's units, "
                "not in pixels",
                cells);
        }
    } else if (frame->shape.shape <= SIMDCLIP_POLYGON &&
               (box.low[0] == box.high[0] || box.low[1] == box.high[1])) {
        say("warning: the window has no area; bounds go in the order XMIN,YMIN,XMAX,YMAX");
    }
}

/* Part by part, since a window across the antimeridian has parts at both ends of the map. */
static bool meets_window(const window *frame, extent box) {
    if (!frame->polygon && !frame->zones) {
        return extents_meet(box, window_extent(frame));
    }
    const simdclip_rings *rings = &frame->rings;
    bool meets = false;
    for (size_t part = 0; part < rings->part_count && !meets; part++) {
        meets = extents_meet(box, part_extent(rings, part));
    }
    return meets;
}

void note_features_seen(window *frame, const batch *lines, size_t first, size_t last) {
    if (frame->may_miss || !extent_is_empty(frame->unwrapped)) {
        frame->seen = extent_union(frame->seen, extent_of_features(lines, first, last));
    }
    if (frame->may_miss) {
        /* A test costs a pass over the window's rings, so tests grow rarer. */
        frame->looks++;
        frame->may_miss = (frame->looks & (frame->looks - 1)) || !meets_window(frame, frame->seen);
    }
}

void warn_of_missed_layer(const window *frame, const layer *table) {
    extent box = frame->seen;
    if (table->has_extent) {
        const double *stated = table->extent;
        box = extent_union(box, (extent){{stated[0], stated[1]}, {stated[2], stated[3]}});
    }
    if (frame->may_miss && !extent_is_empty(box) && !meets_window(frame, box)) {
        say("warning: the window misses the whole extent of '%s', which is %.9g,%.9g,%.9g,%.9g; "
            "check its units, and that x comes before y",
            table->name, box.low[0], box.low[1], box.high[0], box.high[1]);
    }
    if (within_latitudes(box) && box.low[0] >= -180 && box.high[0] <= 180 &&
        !extent_is_empty(frame->unwrapped) && extents_meet(box, frame->unwrapped)) {
        say("warning: the window passes 180 degrees and does not wrap, so it leaves out longitudes "
            "%.9g to %.9g of '%s'; to cross there, give --rect an XMIN beyond XMAX",
            frame->unwrapped.low[0], frame->unwrapped.high[0], table->name);
    }
}
