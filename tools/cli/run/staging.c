#include "staging.h"

#include "base/message.h"
#include "base/path.h"
#include "replace.h"
#include "system/system.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char *hidden_folder, *final_folder, *staged_path, *scratch_folder, *scratch_path;
static bool is_tree;

/* On a signal the writer is still running, and may add a file meanwhile. */
static void remove_folders(void) {
    for (size_t i = 0; i < 2; i++) {
        const char *folder = i ? scratch_folder : hidden_folder;
        for (int tries = 0; folder && tries < 10 && access(folder, F_OK) == 0; tries++) {
            system_remove_folder(folder);
        }
    }
}

/* The lock is kept, so that nothing is moved into place afterwards. */
static void abandon(void) {
    pthread_mutex_lock(&lock);
    remove_folders();
}

/* Makes a folder whose name starts with `prefix`, and which is removed at the end. Sets *folder,
 * and *path to that of `name` within it. */
static bool make_folder(const char *prefix, const char *name, const char *shown, char **folder,
                        char **path) {
    if (!hidden_folder && !scratch_folder) {
        if (!system_on_interrupt(abandon)) {
            return FAIL("cannot watch for signals: %s", strerror(errno));
        }
        atexit(remove_folders);
    }
    char *made = new_string("%s.simdclip-XXXXXX", prefix);
    pthread_mutex_lock(&lock);
    *folder = system_make_unique_folder(made) ? made : NULL;
    if (*folder) {
        *path = new_string("%s/%s", made, name);
    } else {
        say("%s: %s", shown, strerror(errno));
        free(made);
    }
    pthread_mutex_unlock(&lock);
    return *folder != NULL;
}

const char *staging_scratch_path(const char *name) {
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : getenv("TEMP");
    char *prefix = new_string("%s/", parent && *parent ? parent : "/tmp");
    make_folder(prefix, name, prefix, &scratch_folder, &scratch_path);
    free(prefix);
    return scratch_path;
}

/* /dev/stdout may lead to a file that the shell holds open, which must not be replaced. */
static bool names_a_descriptor(const char *path) {
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/self/fd/", 14) == 0;
}

/* Takes ownership of the folder that it goes in. */
static bool make_hidden_folder(char *parent, const char *name, const char *shown) {
    final_folder = parent;
    return make_folder(parent, name, shown, &hidden_folder, &staged_path);
}

const char *staging_begin(const char *path, bool no_clobber) {
    const file_kind kind = system_identify(path).kind;
    bool exists = kind != NO_FILE && !is_geodatabase(path);
    if (exists && (kind == FOLDER_FILE || (kind == PLAIN_FILE && access(path, W_OK) != 0))) {
        say("%s: %s", path, strerror(kind == FOLDER_FILE ? EISDIR : errno));
        return NULL;
    }
    if (exists && (kind == DEVICE_FILE || names_a_descriptor(path))) {
        return path;
    }
    if (no_clobber && !check_is_absent(path)) {
        return NULL;
    }
    /* Through a symbolic link, it is the target that is replaced. */
    char *target = system_real_path(path);
    const char *place = target ? target : path;
    bool ok = make_hidden_folder(path_new_folder(place), path_base(place), path);
    free(target);
    return ok ? staged_path : NULL;
}

const char *staging_begin_tree(const char *folder) {
    char *existing = new_string("%s", folder);
    while (*existing && !path_is_folder(existing)) {
        existing[strlen(existing) - 1] = '\0';
        existing[path_base(existing) - existing] = '\0';
    }
    const char *missing = folder + strlen(existing);
    if (strncmp(missing, "../", 3) == 0 || strstr(missing, "/../")) {
        say("%s: %s", folder, strerror(ENOENT));
        free(existing);
        return NULL;
    }
    is_tree = true;
    return make_hidden_folder(existing, missing, *folder ? folder : ".") ? staged_path : NULL;
}

bool staging_make_folders(const char *path) {
    bool ok = true;
    pthread_mutex_lock(&lock);
    for (const char *end = path + strlen(hidden_folder); ok && (end = strchr(end + 1, '/'));) {
        char *folder = new_string("%.*s", (int)(end - path), path);
        ok = system_make_folder(folder) || errno == EEXIST ||
             FAIL("%s%s: %s", final_folder, folder + strlen(hidden_folder) + 1, strerror(errno));
        free(folder);
    }
    pthread_mutex_unlock(&lock);
    return ok;
}

bool staging_commit(string_list inputs, bool no_clobber) {
    if (!hidden_folder) {
        return true;
    }
    /* A signal waits, so that all the files of a Shapefile move or none does. */
    pthread_mutex_lock(&lock);
    char *staged = new_string("%s/", hidden_folder);
    bool ok = replace_files(staged, final_folder, is_tree, inputs, no_clobber);
    free(staged);
    pthread_mutex_unlock(&lock);
    return ok;
}
