/* GMT takes some seconds to assemble the coastline, so its output is kept in the user's cache
 * folder: pairs of native doubles, with a pair of NaN before each line. */
#include "geodata.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATH_SIZE = 4096, FULL_LINES = 211907, FULL_VERTICES = 10640359 };

/* GMT 6.4 with GSHHG 2.3.7 gives this many; there is room for another edition to differ. */
static const size_t max_pairs = (size_t)2 * (FULL_LINES + FULL_VERTICES);
static const size_t pair_size = 2 * sizeof(double);

static bool cache_path(char path[PATH_SIZE]) {
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    const bool from_home = cache == NULL || cache[0] == '\0';
    if (from_home && home == NULL) {
        return false;
    }
    const char *const parts[] = {from_home ? home : cache, from_home ? "/.cache" : "", "/simdclip"};
    int length = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        length += snprintf(path + length, PATH_SIZE - length, "%s", parts[i]);
        if (length > PATH_SIZE - NAME_SIZE) {
            return false;
        }
        mkdir(path, 0700);
    }
    snprintf(path + length, PATH_SIZE - length, "/gshhg-full.f64");
    return true;
}

/* The file ends with its own count of pairs, by which one that was cut short is known. */
static size_t read_cache(const char *path, double *pairs) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return 0;
    }
    const size_t count = fread(pairs, pair_size, max_pairs, file);
    fclose(file);
    return count > 0 && pairs[2 * count - 1] == (double)(count - 1) ? count - 1 : 0;
}

/* A cache that cannot be written only costs time, so failure is not reported. */
static void write_cache(const char *path, const double *pairs, size_t count) {
    char draft[PATH_SIZE + NAME_SIZE];
    snprintf(draft, sizeof draft, "%s.%ld", path, (long)getpid());
    FILE *file = fopen(draft, "wb");
    if (file == NULL) {
        return;
    }
    const double trailer[2] = {NAN, (double)count};
    const bool written =
        fwrite(pairs, pair_size, count, file) == count && fwrite(trailer, pair_size, 1, file) == 1;
    if (fclose(file) != 0 || !written || rename(draft, path) != 0) {
        remove(draft);
    }
}

FILE *run_gmt(const char *arguments) {
    /* GMT leaves a history file in the folder where it runs. */
    char command[PATH_SIZE];
    snprintf(command, sizeof command,
             "exec 2>/dev/null; folder=$(mktemp -d) && cd \"$folder\" || exit; "
             "gmt %s --GMT_AUTO_DOWNLOAD=off; status=$?; rm -r \"$folder\"; exit $status",
             arguments);
    return popen(command, "r");
}

static size_t ask_gmt(double *pairs) {
    FILE *gmt = run_gmt("coast -Df -W -M -Rd -bo2d");
    if (gmt == NULL) {
        return 0;
    }
    const size_t count = fread(pairs, pair_size, max_pairs, gmt);
    return pclose(gmt) == 0 && count < max_pairs ? count : 0;
}

/* Closes up the NaN pairs in place. */
static line_set split_lines(double *pairs, size_t count, size_t shrink) {
    size_t separators = 0;
    for (size_t i = 0; i < count; i++) {
        separators += isnan(pairs[2 * i]) != 0;
    }
    line_set lines = {pairs, .offsets = allocate((separators + 2) * sizeof(int64_t))};
    size_t seen = 0;
    bool wanted = false;
    for (size_t i = 0; i < count; i++) {
        if (isnan(pairs[2 * i])) {
            wanted = seen++ % shrink == 0;
            lines.count += wanted;
        } else if (wanted) {
            pairs[2 * lines.vertex_count] = pairs[2 * i];
            pairs[2 * lines.vertex_count + 1] = pairs[2 * i + 1];
            lines.vertex_count++;
        }
        lines.offsets[lines.count] = (int64_t)lines.vertex_count;
    }
    return lines;
}

const line_set *coastline(size_t shrink) {
    static line_set lines;
    if (lines.xy != NULL || lines.missing != NULL) {
        return &lines;
    }
    /* Not `allocate`, which would touch the spare half. */
    double *pairs =
        aligned_alloc(CACHE_LINE, max_pairs * pair_size / CACHE_LINE * CACHE_LINE + CACHE_LINE);
    if (pairs == NULL) {
        lines.missing = "out of memory for the coastline";
        return &lines;
    }
    char path[PATH_SIZE];
    const bool has_cache = cache_path(path);
    size_t count = has_cache ? read_cache(path, pairs) : 0;
    if (count == 0) {
        count = ask_gmt(pairs);
        if (count > 0 && has_cache) {
            write_cache(path, pairs, count);
        }
    }
    if (count == 0) {
        free(pairs);
        lines.missing = "no coastline: install the packages gmt and gmt-gshhg-full";
    } else {
        lines = split_lines(pairs, count, shrink);
    }
    return &lines;
}
