/* Fuzzes the direct reader of FUZZED_FORMAT, which is FlatGeobuf or Shapefile, and its writer.
 * Beyond the sanitizers, whatever is read and then written must read back with as many parts.
 *
 * A Shapefile's input is its .shp, .shx and .dbf files in turn, with SEPARATOR between them. */
#include "formats/flatgeobuf/flatgeobuf.h"
#include "formats/shapefile/shapefile.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifndef FUZZED_FORMAT
#define FUZZED_FORMAT SHAPEFILE_FORMAT
#endif

static const char SEPARATOR[] = "NEXT FILE";
static const char *const NAMES[] = {"in.fgb",  "in.shp",  "in.shx",  "in.dbf", "out.fgb",
                                    "out.shp", "out.shx", "out.dbf", "out.cpg"};
static char *folder;
static char *paths[COUNT_OF(NAMES)];
enum { FIRST_OUTPUT = 4 };

static void require(bool condition) {
    if (!condition) {
        abort();
    }
}

static void remove_files(void) {
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        remove(paths[i]);
    }
}

static void remove_folder(void) {
    remove_files();
    rmdir(folder);
}

static void write_inputs(const uint8_t *data, size_t size, size_t first, size_t last) {
    for (size_t i = first; i <= last && data; i++) {
        const uint8_t *end = i < last ? memmem(data, size, SEPARATOR, strlen(SEPARATOR)) : NULL;
        size_t length = end ? (size_t)(end - data) : size;
        FILE *file = fopen(paths[i], "wb");
        require(file && fwrite(data, 1, length, file) == length && fclose(file) == 0);
        size -= end ? length + strlen(SEPARATOR) : size;
        data = end ? end + strlen(SEPARATOR) : NULL;
    }
}

static bool write_uncut(writer *output, const batch *lines, const feature *item) {
    row result = {.lines = lines, .feature = item, .count = item->part_count, .whole = true};
    result.shape = item->is_collection                           ? ROW_MIXED
                   : item->is_area                               ? ROW_AREAS
                   : item->single_point                          ? ROW_POINT
                   : !item->part_count                           ? ROW_MIXED
                   : lines->kinds[item->first_part] == PART_LINE ? ROW_LINES
                                                                 : ROW_POINTS;
    return output->write(output, &result);
}

/* Returns the number of parts, or -1 if the file is refused. `box` may be NULL. */
static int64_t run(direct_job job, const double *box) {
    bool declined = false;
    reader *input = FUZZED_FORMAT.open_reader(&job, &declined);
    if (!input) {
        return -1;
    }
    require(input->open_layer(input, 0));
    if (box) {
        input->narrow(input, box, true);
    }
    writer *output = job.output ? FUZZED_FORMAT.open_writer(job.output, input) : NULL;
    bool ok = !output || output->open_layer(output, &input->layer, NULL);
    int64_t parts = 0;
    batch lines = {0};
    do {
        batch_clear(&lines);
        ok = ok && input->read(input, &lines, 16);
        parts += (int64_t)lines.part_count;
        for (size_t i = 0; ok && output && i < lines.feature_count; i++) {
            ok = write_uncut(output, &lines, &lines.features[i]);
        }
    } while (ok && lines.feature_count > 0);
    ok = output ? output->close(output, ok) : ok;
    batch_free(&lines);
    input->close(input);
    return ok ? parts : -1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!paths[0]) {
        /* On a disk, making the files would take most of the time. */
        folder =
            new_string("%s/simdclip-fuzz-XXXXXX", access("/dev/shm", W_OK) ? "/tmp" : "/dev/shm");
        require(mkdtemp(folder) && atexit(remove_folder) == 0);
        for (size_t i = 0; i < COUNT_OF(paths); i++) {
            paths[i] = new_string("%s/%s", folder, NAMES[i]);
        }
    }
    remove_files();
    size_t first = strcmp(FUZZED_FORMAT.names[0], "shp") == 0;
    write_inputs(data, size, first, first ? FIRST_OUTPUT - 1 : 0);
    const char *copy = paths[FIRST_OUTPUT + first];
    read_request input = {.path = paths[first], .encoding = size % 3 ? NULL : "CP1252"};
    const write_request output = {.path = copy,
                                  .shown = copy,
                                  .is_staged = true,
                                  .type = SIMDCLIP_F64,
                                  .with_tile = size % 2};
    run((direct_job){.use = DIRECT_ZONES, .input = &input}, (const double[]){0, 0, 3, 3});
    int64_t parts = run((direct_job){.use = DIRECT_COPY, .input = &input, .output = &output}, NULL);
    input.path = copy;
    require(parts < 0 || run((direct_job){.use = DIRECT_GEOMETRY, .input = &input}, NULL) == parts);
    return 0;
}
