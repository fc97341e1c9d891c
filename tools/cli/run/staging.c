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
static char *hidden_folder, *final_folder, *staged_path;
static bool is_tree;

/* On a signal the writer is still running, and may add a file meanwhile. */
static void remove_hidden_folder(void) {
    for (int tries = 0; hidden_folder && tries < 10 && access(hidden_folder, F_OK) == 0; tries++) {
        system_remove_folder(hidden_folder);
    }
}

/* The lock is kept, so that nothing is moved into place afterwards. */
static void abandon(void) {
    pthread_mutex_lock(&lock);
    remove_hidden_folder();
}

/* /dev/stdout may lead to a file that the shell holds open, which must not be replaced. */
static bool names_a_descriptor(const char *path) {
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/self/fd/", 14) == 0;
}

/* Takes ownership of the folder that it goes in. */
static bool make_hidden_folder(char *parent, const char *name, const char *shown) {
    final_folder = parent;
    if (!system_on_interrupt(abandon)) {
        return FAIL("cannot watch for signals: %s", strerror(errno));
    }
    char *folder = new_string("%s.simdclip-XXXXXX", parent);
    atexit(remove_hidden_folder);
    pthread_mutex_lock(&lock);
    hidden_folder = system_make_unique_folder(folder) ? folder : NULL;
    if (hidden_folder) {
        staged_path = new_string("%s/%s", folder, name);
    } else {
        say("%s: %s", shown, strerror(errno));
        free(folder);
    }
    pthread_mutex_unlock(&lock);
    return hidden_folder != NULL;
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
