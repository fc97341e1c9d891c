/* The scale depends on all the input, so strokes wait in temporary files, one for each colour,
 * and are drawn at the end. */
#include "svg_writer.h"

#include "../../base/message.h"
#include "../../system/system.h"
#include "../../window/window.h"
#include "canvas.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Zones take the inks from INK_ZONE in turn. */
enum { ZONE_INKS = 5 };
typedef enum ink {
    INK_WINDOW,
    INK_REMOVED,
    INK_OUTSIDE,
    INK_KEPT,
    INK_ODD_TILE,
    INK_ZONE,
    INK_COUNT = INK_ZONE + ZONE_INKS
} ink;

static const struct {
    const char *id, *colour;
    double line_width;
} INKS[INK_COUNT] = {{"window", "#d9822b", 1},           {"removed", "#b4b9c0", 0.8},
                     {"outside", "#c2377b", 1.2},        {"kept", "#0b5cad", 1.4},
                     {"kept-odd-tiles", "#1a9e6f", 1.4}, {"zones-0", "#0b5cad", 1.4},
                     {"zones-1", "#1a9e6f", 1.4},        {"zones-2", "#c2377b", 1.4},
                     {"zones-3", "#6f42c1", 1.4},        {"zones-4", "#7a5901", 1.4}};

enum { MAX_LABEL_BYTES = 120, MAX_GRID_LINES = 256 };

typedef struct stroke {
    size_t count, label_length; /* the label and the points follow it in the file */
    size_t kind;                /* a part_kind */
} stroke;

typedef struct svg_writer {
    writer base;
    text_output out;
    const char *title;
    FILE *spools[INK_COUNT];
    box data, frame;
    size_t depth_axis; /* which coordinate divides x and y; 0 for none */
    const layer *table, *zones;
    ink ink_count;
    bytes label;
    double *points;
    size_t point_capacity;
} svg_writer;

static bool refuse_spool(void) { return FAIL("a temporary file failed: %s", strerror(errno)); }

static void include(box *bounds, const double *point) {
    if (isfinite(point[0]) && isfinite(point[1])) {
        *bounds = (box){fmin(bounds->xmin, point[0]), fmin(bounds->ymin, point[1]),
                        fmax(bounds->xmax, point[0]), fmax(bounds->ymax, point[1])};
    }
}

static bool spool(svg_writer *self, ink colour, vertex_run run, size_t dimensions) {
    size_t count = run.count;
    size_t depth_axis = colour == INK_WINDOW ? 0 : self->depth_axis;
    self->points = reserve(self->points, &self->point_capacity, 2 * count, sizeof(double));
    for (size_t i = 0; i < count; i++) {
        const double *vertex = run.coordinates + i * dimensions;
        double depth = !depth_axis ? 1 : vertex[depth_axis] > 0 ? vertex[depth_axis] : NAN;
        self->points[2 * i] = vertex[0] / depth;
        self->points[2 * i + 1] = vertex[1] / depth;
        include(colour == INK_WINDOW ? &self->frame : &self->data, self->points + 2 * i);
    }
    stroke head = {count, colour > INK_REMOVED ? self->label.size : 0, run.kind};
    FILE *file = self->spools[colour];
    fwrite(&head, sizeof head, 1, file);
    fwrite(bytes_string(&self->label), 1, head.label_length, file);
    fwrite(self->points, 2 * sizeof(double), count, file);
    return !ferror(file) || refuse_spool();
}

static bool spool_window(svg_writer *self, const double *points, size_t count) {
    return spool(self, INK_WINDOW, (vertex_run){points, count, PART_LINE}, 2);
}

static bool spool_box(svg_writer *self, box b) {
    const double ring[] = {b.xmin, b.ymin, b.xmax, b.ymin, b.xmax,
                           b.ymax, b.xmin, b.ymax, b.xmin, b.ymin};
    return spool_window(self, ring, 5);
}

static double grid_line(const simdclip_axis *axis, size_t i) {
    return axis->lines ? axis->lines[i] : axis->origin + (double)i * axis->size;
}

static bool spool_grid(svg_writer *self, const simdclip_axis *x, const simdclip_axis *y) {
    box rim = {grid_line(x, 0), grid_line(y, 0), grid_line(x, x->cell_count),
               grid_line(y, y->cell_count)};
    bool ok = spool_box(self, rim);
    if (x->cell_count > MAX_GRID_LINES || y->cell_count > MAX_GRID_LINES) {
        return ok;
    }
    for (size_t i = 1; ok && i < x->cell_count; i++) {
        const double line[] = {grid_line(x, i), rim.ymin, grid_line(x, i), rim.ymax};
        ok = spool_window(self, line, 2);
    }
    for (size_t i = 1; ok && i < y->cell_count; i++) {
        const double line[] = {rim.xmin, grid_line(y, i), rim.xmax, grid_line(y, i)};
        ok = spool_window(self, line, 2);
    }
    return ok;
}

static bool spool_rings(svg_writer *self, const simdclip_rings *rings) {
    bool ok = true;
    for (size_t i = 0; ok && i < rings->ring_count; i++) {
        size_t first = (size_t)rings->ring_offsets[i];
        ok = spool_window(self, rings->coordinates + 2 * first,
                          (size_t)rings->ring_offsets[i + 1] - first);
    }
    return ok;
}

static double drawable(double bound) { return fmax(-SVG_FAR, fmin(bound, SVG_FAR)); }

static bool open_layer(writer *base, const layer *table, const window *frame) {
    svg_writer *self = (svg_writer *)base;
    const simdclip_window *w = &frame->shape;
    self->table = table;
    switch (w->shape) {
    case SIMDCLIP_RECT:
    case SIMDCLIP_BOX:
        return spool_box(self, (box){drawable(w->xmin), drawable(w->ymin), drawable(w->xmax),
                                     drawable(w->ymax)});
    case SIMDCLIP_POLYGON:
    case SIMDCLIP_ZONES:
        return spool_rings(self, &frame->rings);
    case SIMDCLIP_GRID:
        return spool_grid(self, &frame->x, &frame->y);
    default:
        self->depth_axis = w->shape == SIMDCLIP_PYRAMID ? 2 : 3;
        return spool_box(self, (box){-1, -1, 1, 1});
    }
}

static void add_to_label(bytes *label, const layer *table, const row *result) {
    size_t offset = result->feature->values;
    for (size_t i = 0; i < table->column_count && label->size < MAX_LABEL_BYTES; i++) {
        if (table->columns[i].role == COLUMN_CARRIED) {
            const char *value = result->lines->values.data + offset;
            bytes_add_string(label, label->size && *value ? ", " : "");
            bytes_add_string(label, value);
            offset += strlen(value) + 1;
        }
    }
}

static void set_label(svg_writer *self, const row *result) {
    self->label.size = 0;
    add_to_label(&self->label, self->table, result);
    if (result->zones) {
        row zone = row_of_zone(result);
        add_to_label(&self->label, self->zones, &zone);
    }
}

static bool write_row(writer *base, const row *result) {
    svg_writer *self = (svg_writer *)base;
    const batch *lines = result->lines;
    bool ok = true;
    /* Under what is kept, the whole feature shows as what was removed. */
    for (size_t i = 0; ok && result->first && !result->whole && i < result->feature->part_count;
         i++) {
        size_t part = result->feature->first_part + i;
        const int64_t *offsets = lines->offsets + part;
        vertex_run run = {lines->coordinates + (size_t)offsets[0] * lines->dimensions,
                          (size_t)(offsets[1] - offsets[0]), lines->kinds[part]};
        ok = spool(self, INK_REMOVED, run, lines->dimensions);
    }
    set_label(self, result);
    bool odd = (result->tile_column + result->tile_row) % 2;
    ink colour = result->zones     ? (ink)(INK_ZONE + result->zone % ZONE_INKS)
                 : result->outside ? INK_OUTSIDE
                 : odd             ? INK_ODD_TILE
                                   : INK_KEPT;
    for (size_t i = 0; ok && i < result->count; i++) {
        ok = spool(self, colour, row_piece(result, i), lines->dimensions);
    }
    return ok;
}

static bool draw_ink(svg_writer *self, svg_canvas *canvas, ink colour) {
    FILE *file = self->spools[colour];
    if (fseek(file, 0, SEEK_SET) != 0) {
        return refuse_spool();
    }
    svg_begin_group(canvas, INKS[colour].id, INKS[colour].colour, INKS[colour].line_width);
    batch shape = {0};
    stroke head;
    bool ok = true;
    for (bool more = fread(&head, sizeof head, 1, file) == 1; ok && more;) {
        batch_clear(&shape);
        batch_add_feature(&shape, 0);
        do {
            self->label.size = 0;
            self->label.size =
                fread(bytes_room(&self->label, head.label_length), 1, head.label_length, file);
            double *points = batch_add_vertices(&shape, head.count);
            ok =
                fread(points, 2 * sizeof(double), head.count, file) == head.count || refuse_spool();
            batch_end_part(&shape, (part_kind)head.kind);
            more = ok && fread(&head, sizeof head, 1, file) == 1;
        } while (more && head.kind == PART_HOLE);
        ok = ok && svg_draw(canvas, &shape, bytes_string(&self->label));
    }
    batch_free(&shape);
    svg_end_group(canvas);
    return ok && (!ferror(file) || refuse_spool());
}

static bool close_writer(writer *base, bool complete) {
    svg_writer *self = (svg_writer *)base;
    if (complete) {
        svg_canvas canvas;
        svg_begin(&canvas, &self->out, self->frame, self->data, self->title);
        for (ink colour = 0; complete && colour < self->ink_count; colour++) {
            complete = draw_ink(self, &canvas, colour);
        }
        svg_end(&canvas);
    }
    for (ink colour = 0; colour < INK_COUNT && self->spools[colour]; colour++) {
        fclose(self->spools[colour]);
    }
    bool ok = text_output_close(&self->out, complete);
    free(self->label.data);
    free(self->points);
    free(self);
    return ok;
}

writer *svg_writer_open(const write_request *request) {
    svg_writer *self = allocate_zeroed(sizeof *self);
    self->base = (writer){
        .shows_misses = true, .open_layer = open_layer, .write = write_row, .close = close_writer};
    self->title = request->title;
    self->zones = request->zones;
    self->ink_count = request->zones ? INK_COUNT : INK_ZONE;
    self->data = self->frame = (box){INFINITY, INFINITY, -INFINITY, -INFINITY};
    if (!text_output_open(&self->out, request)) {
        free(self);
        return NULL;
    }
    for (ink colour = 0; colour < self->ink_count; colour++) {
        if (!(self->spools[colour] = system_temporary_file())) {
            close_writer(&self->base, refuse_spool());
            return NULL;
        }
    }
    return &self->base;
}
