/* Random segments and their windows. Every run draws the same ones. */
#ifndef BENCH_WORKLOADS_H
#define BENCH_WORKLOADS_H

#include "harness/support.h"

/* The columns of a segment, in the order of the library's structs. */
enum { X0, Y0, X1, Y1, Z0, Z1, W0, W1, MAX_COLUMNS };

typedef struct workload workload;

struct workload {
    const char *job, *name;
    simdclip_shape shape;
    bool infinite;
    double half_width, half_height; /* of a rectangle about the origin */
    double cell_size;               /* of a grid over that rectangle */
    size_t edges;                   /* of a polygon, whose vertices lie at even angles */
    double radii[2];                /* and at these distances in turn */
    size_t count;
    void (*draw)(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]);
    const void *detail; /* for `draw` */
    double buffer;      /* of the grid's cells */
};

typedef void workload_visitor(const workload *source, void *context);

/* The workloads of ten million segments. */
void visit_full_workloads(workload_visitor *visit, void *context);
/* Those that are also timed with optional outputs, and the windows that give several pieces. */
void visit_piece_workloads(workload_visitor *visit, void *context);
/* The case classes that stand in for the lost figures of Skala and Bui's two papers. */
void visit_case_classes(workload_visitor *visit, void *context);

/* Random lines on a screen of twice the window's size. */
extern const workload screen_workload;

double uniform(uint64_t *seed, double low, double high);
void draw_survey(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]);

#endif
