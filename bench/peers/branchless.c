/* Liang-Barsky with no branch, which the compiler vectorises. It works in the row's own type, and
 * answers each input in its own row, with a mask. Built once for each VECTOR_BYTES. */
#include "peers.h"

/* A segment parallel to an axis gets infinite t, or NaN on the border itself, which the
 * comparisons pass over. */
#define DEFINE_CLIP(name, real)                                                                    \
    typedef real name##_real;                                                                      \
    __attribute__((noinline)) static size_t name(                                                  \
        const simdclip_window *window, size_t count, const name##_real *restrict x0,               \
        const name##_real *restrict y0, const name##_real *restrict x1,                            \
        const name##_real *restrict y1, name##_real *restrict out_x0,                              \
        name##_real *restrict out_y0, name##_real *restrict out_x1, name##_real *restrict out_y1,  \
        uint8_t *restrict visible) {                                                               \
        const real xmin = (real)window->xmin, xmax = (real)window->xmax;                           \
        const real ymin = (real)window->ymin, ymax = (real)window->ymax;                           \
        uint32_t kept = 0;                                                                         \
        for (size_t i = 0; i < count; i++) {                                                       \
            const real dx = x1[i] - x0[i], dy = y1[i] - y0[i], per_x = 1 / dx, per_y = 1 / dy;     \
            const real left = (xmin - x0[i]) * per_x, right = (xmax - x0[i]) * per_x;              \
            const real bottom = (ymin - y0[i]) * per_y, top = (ymax - y0[i]) * per_y;              \
            const real enter_x = dx < 0 ? right : left, leave_x = dx < 0 ? left : right;           \
            const real enter_y = dy < 0 ? top : bottom, leave_y = dy < 0 ? bottom : top;           \
            real t0 = enter_x > 0 ? enter_x : 0, t1 = leave_x < 1 ? leave_x : 1;                   \
            t0 = enter_y > t0 ? enter_y : t0;                                                      \
            t1 = leave_y < t1 ? leave_y : t1;                                                      \
            out_x0[i] = x0[i] + t0 * dx;                                                           \
            out_y0[i] = y0[i] + t0 * dy;                                                           \
            out_x1[i] = x0[i] + t1 * dx;                                                           \
            out_y1[i] = y0[i] + t1 * dy;                                                           \
            visible[i] = t0 <= t1;                                                                 \
            kept += t0 <= t1;                                                                      \
        }                                                                                          \
        return kept;                                                                               \
    }

DEFINE_CLIP(clip_f32, float)
DEFINE_CLIP(clip_f64, double)

size_t FOR_THIS_WIDTH(clip_branchless)(batch_call *call, size_t first, size_t count) {
    const batch *data = call->data;
    const void *in[4];
    for (int column = X0; column <= Y1; column++) {
        in[column] = (const char *)data->in[column] + first * type_size(data->type);
    }
    void *const *out = data->out;
    if (data->type == SIMDCLIP_F32) {
        return clip_f32(&data->window, count, in[X0], in[Y0], in[X1], in[Y1], out[X0], out[Y0],
                        out[X1], out[Y1], data->visible);
    }
    return clip_f64(&data->window, count, in[X0], in[Y0], in[X1], in[Y1], out[X0], out[Y0], out[X1],
                    out[Y1], data->visible);
}
