#include "tracks.h"

#include "../../base/message.h"

#include <stdlib.h>

/* Rows that follow each other and have one id. */
typedef struct stretch {
    size_t first, count; /* of the positions */
    size_t values;       /* where those of its first row start */
    const char *id;
    int64_t line, track_line; /* of its own first row, and of its track's */
} stretch;

struct tracks {
    layer *table;
    size_t column_count, id_column; /* of the file; the latter is SIZE_MAX for none */
    bool *is_value, *varies;        /* for each of its columns */
    double *positions;
    size_t position_count, position_capacity;
    stretch *stretches;
    size_t count, capacity, next;
    bytes values;
};

static const char *id_among(const tracks *self, const char *values) {
    for (size_t i = 0; self->id_column != SIZE_MAX && i < self->id_column; i++) {
        values += self->is_value[i] ? strlen(values) + 1 : 0;
    }
    return self->id_column == SIZE_MAX ? "" : values;
}

static void compare_values(tracks *self, const char *one, const char *other) {
    for (size_t i = 0; i < self->column_count; i++) {
        if (self->is_value[i]) {
            self->varies[i] |= strcmp(one, other) != 0;
            one += strlen(one) + 1;
            other += strlen(other) + 1;
        }
    }
}

static void add_row(tracks *self, batch *one_row) {
    const char *values = bytes_string(&one_row->values);
    const char *earlier =
        self->count ? bytes_string(&self->values) + self->stretches[self->count - 1].values : NULL;
    if (earlier && strcmp(id_among(self, earlier), id_among(self, values)) == 0) {
        compare_values(self, earlier, values);
    } else {
        self->stretches =
            reserve(self->stretches, &self->capacity, self->count + 1, sizeof(stretch));
        self->stretches[self->count++] = (stretch){.first = self->position_count,
                                                   .values = self->values.size,
                                                   .line = one_row->features[0].place};
        bytes_add(&self->values, values, one_row->values.size);
    }
    self->stretches[self->count - 1].count++;
    self->positions = reserve(self->positions, &self->position_capacity, self->position_count + 1,
                              2 * sizeof(double));
    memcpy(self->positions + 2 * self->position_count++, one_row->coordinates, 2 * sizeof(double));
}

static int compare_lines(int64_t one, int64_t other) { return (one > other) - (one < other); }

static int by_id(const void *one, const void *other) {
    const stretch *a = one, *b = other;
    int order = strcmp(a->id, b->id);
    return order ? order : compare_lines(a->line, b->line);
}

static int by_track(const void *one, const void *other) {
    const stretch *a = one, *b = other;
    int order = compare_lines(a->track_line, b->track_line);
    return order ? order : compare_lines(a->line, b->line);
}

static void gather_stretches(tracks *self) {
    const char *values = bytes_string(&self->values);
    stretch *all = self->stretches;
    for (size_t i = 0; i < self->count; i++) {
        all[i].id = id_among(self, values + all[i].values);
    }
    qsort(all, self->count, sizeof *all, by_id);
    for (size_t i = 0; i < self->count; i++) {
        all[i].track_line = all[i].line;
        if (i > 0 && strcmp(all[i].id, all[i - 1].id) == 0) {
            all[i].track_line = all[i - 1].track_line;
            compare_values(self, values + all[i].values, values + all[i - 1].values);
        }
    }
    qsort(all, self->count, sizeof *all, by_track);
}

tracks *tracks_load(csv_rows *rows, layer *table, bool has_id) {
    tracks *self = allocate_zeroed(sizeof *self);
    *self = (tracks){.table = table,
                     .column_count = table->column_count,
                     .id_column = has_id ? table->track_id_column : SIZE_MAX,
                     .is_value = allocate_zeroed(table->column_count),
                     .varies = allocate_zeroed(table->column_count)};
    self->stretches = reserve(NULL, &self->capacity, 0, sizeof(stretch));
    for (size_t i = 0; i < self->column_count; i++) {
        self->is_value[i] = table->columns[i].role == COLUMN_CARRIED;
    }
    batch one_row = {0};
    bool ok = true;
    while (ok && !source_is_done(rows->source)) {
        batch_clear(&one_row);
        if ((ok = csv_read_row(rows, &one_row)) && one_row.feature_count) {
            add_row(self, &one_row);
        }
    }
    batch_free(&one_row);
    if (!ok) {
        tracks_free(self);
        return NULL;
    }
    gather_stretches(self);
    for (size_t i = 0; i < self->column_count; i++) {
        table->columns[i].role = self->is_value[i] ? COLUMN_CARRIED : COLUMN_SKIPPED;
    }
    table->point_dimensions = table->segment_dimensions = 0;
    layer_add_column(table, layer_unused_name(table, "wkt"), COLUMN_GEOMETRY);
    return self;
}

static void skip_varying_columns(tracks *self) {
    bytes names = {0};
    for (size_t i = 0; i < self->column_count; i++) {
        column *heading = &self->table->columns[i];
        if (self->varies[i] && heading->role == COLUMN_CARRIED) {
            heading->role = COLUMN_SKIPPED;
            bytes_add_item(&names, heading->name);
        }
    }
    if (names.size) {
        say("warning: %s these columns vary along a track, and are left out: %s",
            self->table->place, bytes_string(&names));
    }
    free(names.data);
}

static void add_track(tracks *self, batch *lines) {
    const stretch *first = &self->stretches[self->next];
    batch_add_feature(lines, first->line);
    const char *value = self->values.data + first->values;
    for (size_t i = 0; i < self->column_count; i++) {
        if (self->table->columns[i].role == COLUMN_CARRIED) {
            batch_add_value(lines, value, strlen(value));
        }
        value += self->is_value[i] ? strlen(value) + 1 : 0;
    }
    for (; self->next < self->count && self->stretches[self->next].track_line == first->line;
         self->next++) {
        const stretch *at = &self->stretches[self->next];
        memcpy(batch_add_vertices(lines, at->count), self->positions + 2 * at->first,
               at->count * 2 * sizeof(double));
    }
    batch_end_part(lines, PART_LINE);
}

void tracks_read(tracks *self, batch *lines, size_t vertex_limit) {
    if (self->next == 0) {
        skip_varying_columns(self);
    }
    while (self->next < self->count && !batch_is_full(lines, vertex_limit)) {
        add_track(self, lines);
    }
}

void tracks_free(tracks *self) {
    if (self) {
        free(self->is_value);
        free(self->varies);
        free(self->positions);
        free(self->stretches);
        free(self->values.data);
        free(self);
    }
}
