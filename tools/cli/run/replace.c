#include "replace.h"

#include "base/message.h"
#include "base/path.h"
#include "system/system.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* Left from the old file, an index, a CRS or a journal would be applied to the new one. */
static const struct {
    const char *extension;
    const char *endings;   /* what follows the stem and its dot, each between spaces */
    bool only_if_replaced; /* with no old file beside them, they may be somebody else's */
} SIDE_FILES[] = {
    {"shp", " shp shx dbf prj qpj cpg qix sbn sbx fbn fbx ain aih ixs mxs idm ind shp.xml ", false},
    {"tab", " tab dat map id ind ", true},
    {"mif", " mif mid ", true},
    {"gml", " xsd gfs resolved.gml ", true},
    {"csv", " prj csvt ", true},
    {"gpkg", " gpkg-wal gpkg-shm gpkg-journal gpkg.aux.xml ", false},
    {"sqlite", " sqlite-wal sqlite-shm sqlite-journal ", false},
    {"db", " db-wal db-shm db-journal ", false},
    {"mbtiles", " mbtiles-wal mbtiles-shm mbtiles-journal mbtiles.aux.xml ", false}};

/* All that is to be done, so that it is checked before anything changes. */
typedef struct plan {
    string_list inputs;
    bool merges;
    string_list removed, sources, targets;
} plan;

static void plan_move(plan *steps, const char *source, const char *target, const char *suffix) {
    add_string(&steps->sources, new_string("%s", source));
    add_string(&steps->targets, new_string("%s%s", target, suffix));
}

static bool is_input(const plan *steps, const char *path) {
    for (size_t i = 0; i < steps->inputs.count; i++) {
        if (path_is_same_file(path, steps->inputs.items[i])) {
            return true;
        }
    }
    return false;
}

static bool have_same_content(const char *one, const char *other) {
    FILE *files[] = {fopen(one, "rb"), fopen(other, "rb")};
    bool same = files[0] && files[1];
    for (int c = 0; same && c != EOF;) {
        c = getc(files[0]);
        same = c == getc(files[1]);
    }
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (files[i]) {
            fclose(files[i]);
        }
    }
    return same;
}

/* The names that start with the first `length` characters of `name`. */
static string_list names_like(string_list sorted, const char *name, size_t length) {
    size_t low = 0;
    for (size_t high = sorted.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strncmp(sorted.items[middle], name, length) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    size_t end = low;
    while (end < sorted.count && strncmp(sorted.items[end], name, length) == 0) {
        end++;
    }
    return end > low ? (string_list){sorted.items + low, end - low} : (string_list){0};
}

static bool has_ending(string_list names, size_t stem_length, const char *ending) {
    for (size_t i = 0; i < names.count; i++) {
        if (strcasecmp(names.items[i] + stem_length, ending) == 0) {
            return true;
        }
    }
    return false;
}

static bool lists_ending(const char *endings, const char *ending) {
    size_t length = strlen(ending);
    for (const char *at = endings; at[1]; at = strchr(at + 1, ' ')) {
        if (strncasecmp(at + 1, ending, length) == 0 && at[1 + length] == ' ') {
            return true;
        }
    }
    return false;
}

static bool plan_side_files(plan *steps, const char *folder, string_list old, const char *name) {
    size_t stem_length = (size_t)(path_extension(name) - name);
    string_list relatives = names_like(old, name, stem_length);
    bool ok = true;
    for (size_t kind = 0; kind < COUNT_OF(SIDE_FILES); kind++) {
        if (!path_has_extension(name, SIDE_FILES[kind].extension) ||
            (SIDE_FILES[kind].only_if_replaced &&
             !has_ending(relatives, stem_length, SIDE_FILES[kind].extension))) {
            continue;
        }
        bool beside_shapefile =
            !path_has_extension(name, "shp") && has_ending(relatives, stem_length, "shp");
        for (size_t i = 0; ok && i < relatives.count; i++) {
            const char *ending = relatives.items[i] + stem_length;
            if (!lists_ending(SIDE_FILES[kind].endings, ending) ||
                strcmp(relatives.items[i], name) == 0 ||
                (beside_shapefile && strcasecmp(ending, "prj") == 0)) {
                continue;
            }
            char *path = new_string("%s%s", folder, relatives.items[i]);
            if (!is_input(steps, path)) {
                add_string(&steps->removed, path);
                continue;
            }
            /* A table's .prj file is as true of the output as of the input. */
            ok = strcasecmp(ending, "prj") == 0 ||
                 FAIL("%s is an input, and would be taken for a part of the output", path);
            free(path);
        }
    }
    return ok;
}

void add_side_files(string_list *files, size_t first) {
    for (size_t i = first, count = files->count; i < count; i++) {
        const char *path = files->items[i];
        for (size_t kind = 0; kind < COUNT_OF(SIDE_FILES); kind++) {
            for (const char *at = SIDE_FILES[kind].endings;
                 at[1] && path_has_extension(path, SIDE_FILES[kind].extension);
                 at = strchr(at + 1, ' ')) {
                char *side = new_string("%.*s%.*s", (int)(path_extension(path) - path), path,
                                        (int)strcspn(at + 1, " "), at + 1);
                if (path_is_file(side)) {
                    add_string(files, side);
                } else {
                    free(side);
                }
            }
        }
    }
}

bool is_geodatabase(const char *path) {
    char *mark = new_string("%s/gdb", path);
    bool found = path_has_extension(path, "gdb") && path_is_file(mark);
    free(mark);
    return found;
}

/* The old one takes the place of the new among the staged files, and is removed with them. */
static bool plan_geodatabase(plan *steps, const char *source, const char *target) {
    string_list names = {0};
    bool ok = path_list_folder(target, &names) || FAIL("%s: %s", target, strerror(errno));
    for (size_t i = 0; ok && i < names.count; i++) {
        char *path = new_string("%s/%s", target, names.items[i]);
        ok = (!is_input(steps, path) && !path_is_folder(path)) ||
             FAIL("%s is an input or a folder, and would go with the old geodatabase", path);
        free(path);
    }
    free_strings(&names);
    plan_move(steps, target, source, ".old");
    return ok;
}

static bool plan_folder(plan *steps, const char *from, const char *to);

static bool plan_merge(plan *steps, const char *source, const char *target) {
    char *inner[] = {new_string("%s/", source), new_string("%s/", target)};
    bool ok = (access(target, W_OK) == 0 || FAIL("%s: %s", target, strerror(errno))) &&
              plan_folder(steps, inner[0], inner[1]);
    free(inner[0]);
    free(inner[1]);
    return ok;
}

static bool plan_entry(plan *steps, const char *source, const char *target) {
    bool ok = true;
    if (is_geodatabase(source) && is_geodatabase(target)) {
        ok = plan_geodatabase(steps, source, target);
    } else if (path_is_folder(target)) {
        return steps->merges && path_is_folder(source) && !is_geodatabase(source)
                   ? plan_merge(steps, source, target)
                   : FAIL("%s: %s", target, strerror(EISDIR));
    } else if (path_is_folder(source) && access(target, F_OK) == 0) {
        return FAIL("%s: %s", target, strerror(ENOTDIR));
    } else if (is_input(steps, target) && !have_same_content(source, target)) {
        return FAIL("%s is an input, and would be replaced by the output", target);
    }
    plan_move(steps, source, target, "");
    return ok;
}

static bool plan_folder(plan *steps, const char *from, const char *to) {
    string_list names = {0};
    string_list old = {0};
    bool ok = path_list_folder(from, &names) || FAIL("%s: %s", from, strerror(errno));
    /* A folder may take files that it does not let us list. */
    path_list_folder(to, &old);
    for (size_t i = 0; ok && i < names.count; i++) {
        char *source = new_string("%s%s", from, names.items[i]);
        char *target = new_string("%s%s", to, names.items[i]);
        ok = plan_entry(steps, source, target) && plan_side_files(steps, to, old, names.items[i]);
        free(source);
        free(target);
    }
    free_strings(&names);
    free_strings(&old);
    return ok;
}

bool check_is_absent(const char *path) {
    return system_identify(path).kind == NO_FILE ||
           FAIL("%s exists, and --no-clobber forbids replacing it", path);
}

static bool are_absent(string_list paths) {
    bool ok = true;
    for (size_t i = 0; ok && i < paths.count; i++) {
        ok = check_is_absent(paths.items[i]);
    }
    return ok;
}

bool replace_files(const char *from, const char *to, bool merges, string_list inputs,
                   bool no_clobber) {
    plan steps = {.inputs = inputs, .merges = merges};
    bool ok = plan_folder(&steps, from, to) &&
              (!no_clobber || (are_absent(steps.targets) && are_absent(steps.removed)));
    for (size_t i = 0; ok && i < steps.targets.count; i++) {
        struct stat old;
        if (stat(steps.targets.items[i], &old) == 0) {
            chmod(steps.sources.items[i], old.st_mode & 0777);
        }
    }
    for (size_t i = 0; ok && i < steps.removed.count; i++) {
        const char *path = steps.removed.items[i];
        ok = unlink(path) == 0 || errno == ENOENT || FAIL("%s: %s", path, strerror(errno));
    }
    for (size_t i = 0; ok && i < steps.targets.count; i++) {
        const char *target = steps.targets.items[i];
        ok = system_rename(steps.sources.items[i], target) ||
             FAIL("%s: %s", target, strerror(errno));
    }
    free_strings(&steps.removed);
    free_strings(&steps.sources);
    free_strings(&steps.targets);
    return ok;
}
