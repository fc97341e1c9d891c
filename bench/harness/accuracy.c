#include "accuracy.h"

#include "library_calls.h"

#include <math.h>

static bool clip_alone(batch_clipper *clip, batch_call *call, size_t index, double ends[4]) {
    const bool kept = clip(call, index, 1) == 1;
    for (int column = X0; column <= Y1; column++) {
        ends[column] = load_number(call->data->type, call->data->out[column], 0);
    }
    return kept;
}

static double last_place(simdclip_type type, double value) {
    return type == SIMDCLIP_I32 ? 1 : ldexp(1, ilogb(value) - (type == SIMDCLIP_F32 ? 23 : 52));
}

void report_accuracy(const batch *original, batch_clipper *clip, batch_call *call, double scale) {
    batch_call exact = {.data = original, .options.infinite = call->options.infinite};
    double worst = 0, compared = 0, inexact = 0, disagreed = 0;
    for (size_t i = 0; i < original->count; i++) {
        double right[4], given[4], error = 0;
        const bool visible = clip_alone(clip_as_batch, &exact, i, right);
        if (clip_alone(clip, call, i, given) != visible) {
            disagreed++;
        } else if (visible) {
            for (int column = X0; column <= Y1; column++) {
                error = fmax(error, fabs(given[column] / scale - right[column]));
            }
            worst = fmax(worst, error);
            inexact += error > 0;
            compared++;
        }
    }
    const double unit = last_place(original->type, original->window.xmax);
    bench_counter(call->state, "worst_error", worst / unit);
    bench_counter(call->state, "inexact", inexact / fmax(compared, 1));
    bench_counter(call->state, "disagreed", disagreed);
}
