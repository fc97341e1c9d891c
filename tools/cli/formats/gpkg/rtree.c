/* The packing is Sort-Tile-Recursive (Leutenegger, Lopez and Edgington, "STR: A Simple and
 * Efficient Algorithm for R-Tree Packing"): sort the boxes by x, cut them into vertical slices,
 * sort each slice by y, and fill the nodes in that order. The nodes' boxes then form the next
 * level.
 *
 * A node is a blob of fixed size, in big-endian order: 2 bytes for the depth of the tree (only in
 * the root, which is node 1), 2 for the number of cells, and then an id and four floats for each.
 */
#include "rtree.h"

#include "../../../../src/features/format.h"
#include "../../base/message.h"
#include "values.h"

#include <math.h>
#include <stdlib.h>

enum { ROOT = 1, NODE_HEADER_BYTES = 4, CELL_BYTES = 24, VERSION_1_4 = 10400 };

/* The nearest float at or below the value. */
static float round_down(double value) {
    float nearest = (float)value;
    return nearest > value ? nextafterf(nearest, -INFINITY) : nearest;
}

void rtree_add(rtree_cells *cells, int64_t id, const envelope *box) {
    cells->items = reserve(cells->items, &cells->capacity, cells->count + 1, sizeof(rtree_cell));
    cells->items[cells->count++] = (rtree_cell){id,
                                                {round_down(box->min_x), -round_down(-box->max_x),
                                                 round_down(box->min_y), -round_down(-box->max_y)}};
}

static uint32_t bits_of(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* Sorts by the centres on an axis, with a radix sort. The low half of each key is the index of a
 * cell, and the high half is set here. */
static void sort_along(const rtree_cell *cells, size_t axis, uint64_t *keys, uint64_t *spare,
                       size_t count) {
    uint32_t starts[4][256] = {{0}};
    for (size_t i = 0; i < count; i++) {
        const float *bounds = cells[(uint32_t)keys[i]].bounds + 2 * axis;
        uint32_t bits = bits_of(bounds[0] / 2 + bounds[1] / 2);
        /* This makes the bits of floats rise with their values. */
        bits = bits >> 31 ? ~bits : bits | 1U << 31;
        keys[i] = (uint64_t)bits << 32 | (uint32_t)keys[i];
        for (size_t digit = 0; digit < 4; digit++) {
            starts[digit][bits >> 8 * digit & 255]++;
        }
    }
    for (size_t digit = 0; digit < 4; digit++) {
        for (uint32_t value = 0, sum = 0; value < 256; value++) {
            sum += starts[digit][value];
            starts[digit][value] = sum - starts[digit][value];
        }
        const uint64_t *from = digit % 2 ? spare : keys;
        uint64_t *to = digit % 2 ? keys : spare;
        for (size_t i = 0; i < count; i++) {
            to[starts[digit][from[i] >> (32 + 8 * digit) & 255]++] = from[i];
        }
    }
}

/* A new array, whose low halves are the indices of the cells in the order of packing. */
static uint64_t *new_order(const rtree_cells *cells, size_t fanout) {
    size_t count = cells->count;
    uint64_t *keys = resize(NULL, count, sizeof *keys);
    uint64_t *spare = resize(NULL, count, sizeof *spare);
    for (size_t i = 0; i < count; i++) {
        keys[i] = i;
    }
    sort_along(cells->items, 0, keys, spare, count);
    size_t slice = fanout * (size_t)ceil(sqrt((double)count / (double)fanout));
    for (size_t first = 0; first < count; first += slice) {
        sort_along(cells->items, 1, keys + first, spare,
                   count - first < slice ? count - first : slice);
    }
    free(spare);
    return keys;
}

typedef struct packer {
    database *db;
    const char *name;
    inserter nodes;
    uint32_t *node; /* the blob that is being filled */
    size_t node_bytes, fanout;
    uint32_t last_node;
} packer;

static inserter new_inserter(const packer *self, const char *suffix, const char *columns) {
    char *table = new_string("%s_%s", self->name, suffix);
    inserter made = inserter_new(self->db, table, columns, 2);
    free(table);
    return made;
}

/* Writes a node of the cells that `order` names, and returns the cell that stands for it. */
static rtree_cell write_node(packer *self, const rtree_cell *cells, const uint64_t *order,
                             size_t count, uint32_t number, uint32_t depth) {
    memset(self->node, 0, self->node_bytes);
    uint32_t *to = self->node;
    *to++ = sc_wkb_reorder((number == ROOT ? depth << 16 : 0) | (uint32_t)count, true);
    rtree_cell parent = {number, {INFINITY, -INFINITY, INFINITY, -INFINITY}};
    for (size_t i = 0; i < count; i++) {
        const rtree_cell *cell = &cells[(uint32_t)order[i]];
        *to++ = sc_wkb_reorder((uint32_t)((uint64_t)cell->id >> 32), true);
        *to++ = sc_wkb_reorder((uint32_t)cell->id, true);
        for (size_t side = 0; side < 4; side++) {
            float bound = cell->bounds[side];
            bool widens = side % 2 ? bound > parent.bounds[side] : bound < parent.bounds[side];
            parent.bounds[side] = widens ? bound : parent.bounds[side];
            *to++ = sc_wkb_reorder(bits_of(bound), true);
        }
    }
    value_pack(&self->nodes.packed, whole_value(number));
    value_pack(&self->nodes.packed, (sql_value){.type = SQLITE_BLOB,
                                                .data = (const char *)self->node,
                                                .size = (uint32_t)self->node_bytes});
    inserter_end_row(&self->nodes);
    return parent;
}

/* Records the node that holds each cell. Ids mostly rise, so the rows are appended. */
static void write_holders(const packer *self, const rtree_cells *cells, const uint32_t *holders,
                          bool are_leaves) {
    inserter rows = are_leaves ? new_inserter(self, "rowid", "rowid, nodeno")
                               : new_inserter(self, "parent", "nodeno, parentnode");
    for (size_t i = 0; i < cells->count; i++) {
        value_pack(&rows.packed, whole_value(cells->items[i].id));
        value_pack(&rows.packed, whole_value(holders[i]));
        inserter_end_row(&rows);
    }
    inserter_close(&rows);
}

/* Writes the nodes that hold the cells, and puts the cells of those nodes in their place. */
static void pack_level(packer *self, rtree_cells *cells, uint32_t depth) {
    size_t node_count = (cells->count + self->fanout - 1) / self->fanout;
    uint64_t *order = new_order(cells, self->fanout);
    uint32_t *holders = allocate_zeroed(cells->count * sizeof *holders);
    rtree_cell *parents = resize(NULL, node_count, sizeof *parents);
    for (size_t i = 0; i < node_count; i++) {
        size_t first = i * self->fanout;
        size_t count = i + 1 < node_count ? self->fanout : cells->count - first;
        uint32_t number = node_count == 1 ? ROOT : ++self->last_node;
        parents[i] = write_node(self, cells->items, order + first, count, number, depth);
        for (size_t k = first; k < first + count; k++) {
            holders[(uint32_t)order[k]] = number;
        }
    }
    write_holders(self, cells, holders, depth == 0);
    free(holders);
    free(order);
    free(cells->items);
    *cells = (rtree_cells){parents, node_count, node_count};
}

static void pack(database *db, const char *name, rtree_cells *cells) {
    /* SQLite has chosen the size of nodes, and shows it in the empty root. */
    size_t node_bytes = (size_t)sql_number(db, "SELECT length(data) FROM \"%w_node\"", name);
    if (cells->count > UINT32_MAX) {
        say("%s: a layer has too many rows for a spatial index", db->shown);
        db->failed = true;
    }
    if (db->failed || cells->count == 0) {
        return;
    }
    sql_run(db, "DELETE FROM \"%w_node\"", name);
    packer self = {.db = db,
                   .name = name,
                   .node = allocate_zeroed(node_bytes),
                   .node_bytes = node_bytes,
                   .fanout = (node_bytes - NODE_HEADER_BYTES) / CELL_BYTES,
                   .last_node = ROOT};
    self.nodes = new_inserter(&self, "node", "nodeno, data");
    uint32_t depth = 0;
    do {
        pack_level(&self, cells, depth++);
    } while (cells->count > 1);
    inserter_close(&self.nodes);
    free(self.node);
}

/* In these pieces of SQL, @t, @g, @i and @r stand for the names of the table, its geometry column,
 * its id column and its R-tree. */
#define IS_PRESENT(row) "(" row ".@g NOT NULL AND NOT ST_IsEmpty(" row ".@g))"
#define IS_ABSENT(row) "(" row ".@g ISNULL OR ST_IsEmpty(" row ".@g))"
#define ON_RESHAPE "UPDATE OF @g ON @t WHEN OLD.@i = NEW.@i AND "
#define ON_RENUMBER "UPDATE ON @t WHEN OLD.@i != NEW.@i AND "
#define NEW_CELL                                                                                   \
    " INTO @r VALUES (NEW.@i, ST_MinX(NEW.@g), ST_MaxX(NEW.@g), ST_MinY(NEW.@g), "                 \
    "ST_MaxY(NEW.@g));"
#define REMOVE_OLD "DELETE FROM @r WHERE id = OLD.@i;"

/* The standard prescribes these triggers. Its version 1.4 replaced two of them. */
static const struct {
    const char *suffix, *event, *action;
    enum { ALWAYS, BEFORE_1_4, SINCE_1_4 } versions;
} TRIGGERS[] = {
    {"insert", "INSERT ON @t WHEN " IS_PRESENT("NEW"), "INSERT OR REPLACE" NEW_CELL, ALWAYS},
    {"update1", ON_RESHAPE IS_PRESENT("NEW"), "INSERT OR REPLACE" NEW_CELL, BEFORE_1_4},
    {"update2", ON_RESHAPE IS_ABSENT("NEW"), REMOVE_OLD, ALWAYS},
    {"update3", ON_RENUMBER IS_PRESENT("NEW"), REMOVE_OLD " INSERT OR REPLACE" NEW_CELL,
     BEFORE_1_4},
    {"update4", ON_RENUMBER IS_ABSENT("NEW"), "DELETE FROM @r WHERE id IN (OLD.@i, NEW.@i);",
     ALWAYS},
    {"update5", ON_RENUMBER IS_PRESENT("NEW"), REMOVE_OLD " INSERT OR REPLACE" NEW_CELL, SINCE_1_4},
    {"update6", ON_RESHAPE IS_PRESENT("NEW") " AND " IS_PRESENT("OLD"),
     "UPDATE @r SET minx = ST_MinX(NEW.@g), maxx = ST_MaxX(NEW.@g), miny = ST_MinY(NEW.@g), "
     "maxy = ST_MaxY(NEW.@g) WHERE id = NEW.@i;",
     SINCE_1_4},
    {"update7", ON_RESHAPE IS_PRESENT("NEW") " AND " IS_ABSENT("OLD"), "INSERT" NEW_CELL,
     SINCE_1_4},
    {"delete", "DELETE ON @t WHEN OLD.@g NOT NULL", REMOVE_OLD, ALWAYS}};

static void add_with_names(bytes *sql, const char *text, const package_layer *indexed) {
    for (; *text; text++) {
        if (*text != '@') {
            bytes_add_char(sql, *text);
            continue;
        }
        text++;
        sql_add_name(sql, *text == 't'   ? indexed->name
                          : *text == 'g' ? indexed->geometry_column
                          : *text == 'i' ? indexed->id_column
                                         : indexed->rtree);
    }
}

void rtree_write(database *db, const package_layer *indexed, rtree_cells *cells, int64_t version) {
    sql_run(db, "CREATE VIRTUAL TABLE \"%w\" USING rtree(id, minx, maxx, miny, maxy)",
            indexed->rtree);
    pack(db, indexed->rtree, cells);
    free(cells->items);
    *cells = (rtree_cells){0};
    bytes sql = {0};
    for (size_t i = 0; i < COUNT_OF(TRIGGERS); i++) {
        if (TRIGGERS[i].versions != (version < VERSION_1_4 ? SINCE_1_4 : BEFORE_1_4)) {
            sql.size = 0;
            add_with_names(&sql, TRIGGERS[i].event, indexed);
            bytes_add_string(&sql, " BEGIN ");
            add_with_names(&sql, TRIGGERS[i].action, indexed);
            sql_run(db, "CREATE TRIGGER \"%w_%s\" AFTER %s END", indexed->rtree, TRIGGERS[i].suffix,
                    bytes_string(&sql));
        }
    }
    free(sql.data);
}
