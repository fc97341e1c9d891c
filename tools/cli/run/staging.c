#include "staging.h"

#include "base/buffer.h"
#include "base/message.h"
#include "base/path.h"

#include <dirent.h>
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

const char *staging_begin(const char *path) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && (S_ISDIR(status.st_mode) || access(path, W_OK) != 0)) {
        say("%s: %s", path, strerror(S_ISDIR(status.st_mode) ? EISDIR : errno));
        return NULL;
    }
    if (exists && (!S_ISREG(status.st_mode) || names_a_descriptor(path))) {
        return path;
    }
    if (!watch_signals()) {
        return NULL;
    }
    /* Through a symbolic link, it is the target that is replaced. */
    char *target = realpath(path, NULL);
    final_folder = path_new_folder(target ? target : path);
    char *folder = new_string("%s.simdclip-XXXXXX", final_folder);
    atexit(remove_hidden_folder);
    pthread_mutex_lock(&lock);
    hidden_folder = mkdtemp(folder);
    if (hidden_folder) {
        staged_path = new_string("%s/%s", folder, path_base(target ? target : path));
    } else {
        say("%s: %s", path, strerror(errno));
        free(folder);
    }
    pthread_mutex_unlock(&lock);
    free(target);
    return staged_path;
}

static bool may_replace(const char *name, const char *const *protected_files) {
    char *target = new_string("%s%s", final_folder, name);
    struct stat status;
    bool ok = stat(target, &status) != 0 || !S_ISDIR(status.st_mode) ||
              FAIL("%s: %s", target, strerror(EISDIR));
    for (; ok && *protected_files; protected_files++) {
        ok = !path_is_same_file(target, *protected_files) ||
             FAIL("%s is an input, and would be replaced by the output", target);
    }
    free(target);
    return ok;
}

/* Left from the old file, an index, a CRS or a journal would be applied to the new one. */
static void remove_companions(const char *name) {
    static const char *const of_shapefile[] = {".prj", ".qpj", ".cpg", ".qix",
                                               ".sbn", ".sbx", NULL};
    static const char *const of_database[] = {"-wal", "-shm", "-journal", NULL};
    bool is_shapefile = path_has_extension(name, "shp");
    if (!is_shapefile && !path_has_extension(name, "gpkg") && !path_has_extension(name, "sqlite")) {
        return;
    }
    int stem_length = (int)strlen(name) - (is_shapefile ? 4 : 0);
    for (const char *const *suffix = is_shapefile ? of_shapefile : of_database; *suffix; suffix++) {
        char *companion = new_string("%s%.*s%s", final_folder, stem_length, name, *suffix);
        unlink(companion);
        free(companion);
    }
}

static bool move_into_place(const char *name) {
    char *staged = new_string("%s/%s", hidden_folder, name);
    char *target = new_string("%s%s", final_folder, name);
    struct stat old;
    if (stat(target, &old) == 0) {
        chmod(staged, old.st_mode & 0777);
    }
    bool ok = rename(staged, target) == 0 || FAIL("%s: %s", target, strerror(errno));
    free(staged);
    free(target);
    return ok;
}

static int is_file_entry(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

bool staging_commit(const char *const *protected_files) {
    if (!hidden_folder) {
        return true;
    }
    /* A signal waits, so that all the files of a Shapefile move or none does. */
    pthread_mutex_lock(&lock);
    struct dirent **entries = NULL;
    int count = scandir(hidden_folder, &entries, is_file_entry, alphasort);
    bool ok = count >= 0 || FAIL("%s: %s", hidden_folder, strerror(errno));
    for (int i = 0; ok && i < count; i++) {
        ok = may_replace(entries[i]->d_name, protected_files);
    }
    for (int i = 0; ok && i < count; i++) {
        remove_companions(entries[i]->d_name);
    }
    for (int i = 0; i < count; i++) {
        ok = ok && move_into_place(entries[i]->d_name);
        free(entries[i]);
    }
    free((void *)entries);
    pthread_mutex_unlock(&lock);
    return ok;
}
