/* Draws a torus as a wireframe, from inside its tube, into wireframe.pgm.
 *
 * Many edges pass beside or behind the camera, so they must be clipped in clip space, before the
 * division by w. What is left is on the screen, and is drawn with no test of any pixel's place.
 *
 * It prints:
 *   1672 of 4608 edges are visible, and 70 of those are cut
 */
#include <math.h>
#include <simdclip/simdclip.h>
#include <stdio.h>

enum { WIDTH = 960, HEIGHT = 600, RINGS = 96, SIDES = 24, VERTICES = RINGS * SIDES };
enum { EDGES = 2 * VERTICES };

static const double TURN = 6.283185307179586, RADIUS = 3, TUBE = 1, NEAR = 0.1, FAR = 7;

/* As in a renderer's vertex buffer, the position has other data beside it. */
typedef struct vertex {
    float position[4];
    float brightness;
} vertex;

static vertex vertices[VERTICES];
static uint16_t edges[EDGES][2];
static unsigned char image[HEIGHT][WIDTH];

/* The camera stands in the tube and looks down -z, turned a little towards the bend. */
static void project(double x, double y, double z, float *position) {
    const double yaw = 0.3, zoom = 1.1, right = x - RADIUS - 0.3;
    const double across = right * cos(yaw) - z * sin(yaw), depth = -right * sin(yaw) - z * cos(yaw);
    position[0] = (float)(zoom * across * HEIGHT / WIDTH);
    position[1] = (float)(zoom * (y + 0.25));
    position[2] = (float)((depth * (FAR + NEAR) - 2 * FAR * NEAR) / (FAR - NEAR));
    position[3] = (float)depth;
}

static void make_torus(void) {
    for (size_t i = 0; i < VERTICES; i++) {
        const size_t ring = i / SIDES, side = i % SIDES;
        const double around = TURN * (double)ring / RINGS, up = TURN * (double)side / SIDES;
        const double reach = RADIUS + TUBE * cos(up);
        project(reach * cos(around), TUBE * sin(up), reach * sin(around), vertices[i].position);
        vertices[i].brightness = 255 / (1 + 0.12F * powf(vertices[i].position[3], 2));
        edges[2 * i][0] = edges[2 * i + 1][0] = (uint16_t)i;
        edges[2 * i][1] = (uint16_t)(ring * SIDES + (side + 1) % SIDES);
        edges[2 * i + 1][1] = (uint16_t)((i + SIDES) % VERTICES);
    }
}

/* A clipped end has |x| <= w and |y| <= w exactly. */
static void draw_line(float ends[2][4], const float brightness[2]) {
    double x[2], y[2];
    for (int end = 0; end < 2; end++) {
        x[end] = (1.0 + ends[end][0] / ends[end][3]) / 2 * (WIDTH - 1);
        y[end] = (1.0 - ends[end][1] / ends[end][3]) / 2 * (HEIGHT - 1);
    }
    const int steps = 1 + (int)fmax(fabs(x[1] - x[0]), fabs(y[1] - y[0]));
    for (int step = 0; step <= steps; step++) {
        const double t = (double)step / steps;
        unsigned char *pixel =
            &image[lround(y[0] + t * (y[1] - y[0]))][lround(x[0] + t * (x[1] - x[0]))];
        *pixel = (unsigned char)fmax(*pixel, brightness[0] + t * (brightness[1] - brightness[0]));
    }
}

static bool save(const char *path) {
    FILE *file = fopen(path, "wb");
    if (!file) {
        return false;
    }
    fprintf(file, "P5 %d %d 255\n", WIDTH, HEIGHT);
    const bool written = fwrite(image, sizeof image, 1, file) == 1;
    return fclose(file) == 0 && written;
}

int main(void) {
    make_torus();
    const simdclip_indexed_f32 mesh = {.vertices = vertices[0].position,
                                       .vertex_count = VERTICES,
                                       .dimensions = 4,
                                       .stride_bytes = sizeof(vertex),
                                       .indices = edges,
                                       .index_bytes = sizeof(uint16_t),
                                       .count = EDGES};

    /* Each piece comes as two positions, with its edge and its place along that edge. */
    static float pieces[EDGES][2][4], t[2][EDGES];
    static size_t source[EDGES];
    float *start = pieces[0][0], *end = pieces[0][1];
    const simdclip_segment_output_f32 output = {.x0 = start,
                                                .y0 = start + 1,
                                                .z0 = start + 2,
                                                .w0 = start + 3,
                                                .x1 = end,
                                                .y1 = end + 1,
                                                .z1 = end + 2,
                                                .w1 = end + 3,
                                                .stride = 8,
                                                .capacity = EDGES,
                                                .source = source,
                                                .t0 = t[0],
                                                .t1 = t[1]};
    const simdclip_window frustum = {.shape = SIMDCLIP_FRUSTUM_GL};
    simdclip_result result;
    if (simdclip_clip_indexed_f32(&frustum, &mesh, &output, NULL, &result) != SIMDCLIP_OK) {
        fprintf(stderr, "%s\n", result.message);
        return 1;
    }

    int cut = 0;
    for (size_t i = 0; i < result.count; i++) {
        const float first = vertices[edges[source[i]][0]].brightness;
        const float rise = vertices[edges[source[i]][1]].brightness - first;
        draw_line(pieces[i], (const float[]){first + t[0][i] * rise, first + t[1][i] * rise});
        cut += t[0][i] > 0 || t[1][i] < 1;
    }
    if (!save("wireframe.pgm")) {
        perror("wireframe.pgm");
        return 1;
    }
    printf("%d of %d edges are visible, and %d of those are cut\n", (int)result.count, EDGES, cut);
    return 0;
}
