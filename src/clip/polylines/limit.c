/* Checks that no polyline would give too many pieces on a grid; see clip/limit.h. */
#include "clip/limit.h"
#include "builder.h"
#include "core/report.h"

typedef struct line_vertices {
    const real *first;
    size_t dimensions;
} line_vertices;

static void read_vertex(const void *line, size_t vertex, double *point) {
    const line_vertices *own = line;
    point[0] = own->first[vertex * own->dimensions];
    point[1] = own->first[vertex * own->dimensions + 1];
}

static size_t vertices_between(const sc_polylines *input, size_t first, size_t past) {
    return (size_t)(input->offsets[past] - input->offsets[first]);
}

simdclip_status SC_TYPED(sc_check_line_limit)(const sc_polylines *input, const sc_call *call,
                                              simdclip_result *result) {
    enum { BLOCK_LINES = 256 };
    const simdclip_grid *grid = call->window.grid;
    const size_t safe = grid ? sc_safe_line_vertices(grid) : SIZE_MAX;
    for (size_t first = 0; input->vertex_count > safe && first < input->count;
         first += BLOCK_LINES) {
        const size_t past = input->count - first < BLOCK_LINES ? input->count : first + BLOCK_LINES;
        if (vertices_between(input, first, past) <= safe) {
            continue;
        }
        for (size_t line = first; line < past; line++) {
            const size_t count = vertices_between(input, line, line + 1);
            if (count <= safe) {
                continue;
            }
            if (!sc_task_continues(call->task, count)) {
                return sc_fail_plainly(result, call->task->status);
            }
            const line_vertices vertices = {input->coordinates +
                                                (size_t)input->offsets[line] * input->dimensions,
                                            input->dimensions};
            if (sc_line_exceeds_limit(grid, &(sc_line_reader){read_vertex, &vertices, count})) {
                return sc_fail_for_limit(result, "line", line);
            }
        }
    }
    return SIMDCLIP_OK;
}
