#include "staging.h"

#include "base/message.h"
#include "base/path.h"
#include "replace.h"

#include <errno.h>
#include <ftw.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char *hidden_folder, *final_folder, *staged_path;
static bool is_tree;
static sigset_t ending_signals;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    remove(path);
    return 0;
}

/* On a signal the writer is still running, and may add a file meanwhile. */
static void remove_hidden_folder(void) {
    for (int tries = 0; hidden_folder && tries < 10 && access(hidden_folder, F_OK) == 0; tries++) {
        nftw(hidden_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    }
}

/* A thread, because a signal handler may not walk a folder. */
static void *await_signal(void *unused) {
    int number = 0;
    sigwait(&ending_signals, &number);
    pthread_mutex_lock(&lock);
    remove_hidden_folder();
    pthread_sigmask(SIG_UNBLOCK, &ending_signals, NULL);
    raise(number);
    return unused;
}

static bool watch_signals(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU};
    sigemptyset(&ending_signals);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&ending_signals, numbers[i]);
        }
    }
    /* These two then come back as failed writes. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    pthread_sigmask(SIG_BLOCK, &ending_signals, NULL);
    pthread_t thread;
    int error = pthread_create(&thread, NULL, await_signal, NULL);
    return (!error && !pthread_detach(thread)) ||
           FAIL("cannot start a thread: %s", strerror(error));
}

/* /dev/stdout may lead to a file that the shell holds open, which must not be replaced. */
static bool names_a_descriptor(const char *path) {
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/self/fd/", 14) == 0;
}

/* Takes ownership of the folder that it goes in. */
static bool make_hidden_folder(char *parent, const char *name, const char *shown) {
    final_folder = parent;
    if (!watch_signals()) {
        return false;
    }
    char *folder = new_string("%s.simdclip-XXXXXX", parent);
    atexit(remove_hidden_folder);
    pthread_mutex_lock(&lock);
    hidden_folder = mkdtemp(folder);
    if (hidden_folder) {
        staged_path = new_string("%s/%s", folder, name);
    } else {
        say("%s: %s", shown, strerror(errno));
        free(folder);
    }
    pthread_mutex_unlock(&lock);
    return hidden_folder != NULL;
}

const char *staging_begin(const char *path) {
    struct stat status;
    bool exists = stat(path, &status) == 0 && !is_geodatabase(path);
    if (exists && (S_ISDIR(status.st_mode) || access(path, W_OK) != 0)) {
        say("%s: %s", path, strerror(S_ISDIR(status.st_mode) ? EISDIR : errno));
        return NULL;
    }
    if (exists && (!S_ISREG(status.st_mode) || names_a_descriptor(path))) {
        return path;
    }
    /* Through a symbolic link, it is the target that is replaced. */
    char *target = realpath(path, NULL);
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
        ok = mkdir(folder, 0777) == 0 || errno == EEXIST ||
             FAIL("%s%s: %s", final_folder, folder + strlen(hidden_folder) + 1, strerror(errno));
        free(folder);
    }
    pthread_mutex_unlock(&lock);
    return ok;
}

bool staging_commit(string_list inputs) {
    if (!hidden_folder) {
        return true;
    }
    /* A signal waits, so that all the files of a Shapefile move or none does. */
    pthread_mutex_lock(&lock);
    char *staged = new_string("%s/", hidden_folder);
    bool ok = replace_files(staged, final_folder, is_tree, inputs);
    free(staged);
    pthread_mutex_unlock(&lock);
    return ok;
}
