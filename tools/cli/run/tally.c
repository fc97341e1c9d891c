#include "tally.h"

#include "base/message.h"
#include "clipper.h"
#include "system/system.h"

#include <inttypes.h>
#include <stdio.h>

static const double BAR_INTERVAL = 0.1;

static uint64_t feature_count(const tally *counts) {
    return counts->whole + counts->cut + counts->dropped;
}

static const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

void tally_show_progress(tally *counts, const settings *given, double share) {
    static const char BAR[] = "##############################";
    const int width = (int)sizeof BAR - 1;
    double now = clock_seconds();
    if (now < counts->next_bar) {
        return;
    }
    counts->next_bar = now + BAR_INTERVAL;
    bool output_on_screen = !given->output.path && system_is_terminal(stdout);
    if (given->quiet || output_on_screen || !system_is_terminal(stderr)) {
        return;
    }
    if (share >= 0) {
        share = share < 1 ? share : 1;
        fprintf(stderr, "\r[%-*.*s] %3d%% ", width, (int)(share * width), BAR, (int)(share * 100));
    }
    fprintf(stderr, "%s%" PRIu64 " features\033[K", share >= 0 ? "" : "\r", feature_count(counts));
}

void tally_report(const tally *counts, const settings *given) {
    if (counts->invalid) {
        say("warning: dropped %" PRIu64 " segment%s with a NaN or infinite position%s",
            counts->invalid, plural(counts->invalid),
            given->options.infinite ? ", or with two equal ends" : "");
    }
    if (counts->invalid_polygons) {
        say("warning: dropped %" PRIu64 " polygon%s with a NaN or infinite position",
            counts->invalid_polygons, plural(counts->invalid_polygons));
    }
    if (counts->lone_vertices) {
        say("warning: dropped %" PRIu64 " line%s of only one vertex", counts->lone_vertices,
            plural(counts->lone_vertices));
    }
    uint64_t features = feature_count(counts);
    if (!given->quiet) {
        say("%" PRIu64 " feature%s: %" PRIu64 " kept whole, %" PRIu64 " cut, %" PRIu64
            " dropped; %" PRIu64 " piece%s written",
            features, plural(features), counts->whole, counts->cut, counts->dropped, counts->pieces,
            plural(counts->pieces));
    }
    if (given->stats) {
        double rate = counts->seconds > 0 ? (double)counts->timed_segments / counts->seconds : 0;
        uint64_t passes = counts->segments ? counts->timed_segments / counts->segments : 1;
        say("instruction set %s: %.1f million segments per second (clipping alone; %" PRIu64
            " segments, %" PRIu64 " pass%s)",
            simdclip_isa_name(given->options.isa), rate * 1e-6, counts->segments, passes,
            passes == 1 ? "" : "es");
    }
}
