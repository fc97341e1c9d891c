#include "system.h"
#include "thread.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

void system_start(void) {}

bool system_is_terminal(FILE *stream) { return isatty(fileno(stream)); }

bool system_is_separator(char c) { return c == '/'; }

// NOLINTNEXTLINE(readability-non-const-parameter): Windows writes to it.
void system_use_slashes(char *path) { (void)path; }

bool system_reserves_name(const char *name) {
    (void)name;
    return false;
}

file_identity system_identify(const char *path) {
    /* On macOS, the paths of the streams have numbers of their own. */
    struct stat status;
    if ((strcmp(path, "/dev/stdin") == 0    ? fstat(STDIN_FILENO, &status)
         : strcmp(path, "/dev/stdout") == 0 ? fstat(STDOUT_FILENO, &status)
                                            : stat(path, &status)) != 0) {
        return (file_identity){.kind = NO_FILE};
    }
    return (file_identity){S_ISREG(status.st_mode)   ? PLAIN_FILE
                           : S_ISDIR(status.st_mode) ? FOLDER_FILE
                                                     : DEVICE_FILE,
                           (uint64_t)status.st_dev, (uint64_t)status.st_ino};
}

char *system_real_path(const char *path) { return realpath(path, NULL); }

char *system_program_path(void) {
#ifdef __APPLE__
    char path[PATH_MAX];
    uint32_t size = sizeof path;
    return _NSGetExecutablePath(path, &size) == 0 ? system_real_path(path) : NULL;
#else
    return system_real_path("/proc/self/exe");
#endif
}

bool system_make_folder(const char *path) { return mkdir(path, 0777) == 0; }

bool system_make_unique_folder(char *path) { return mkdtemp(path) != NULL; }

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void system_remove_folder(const char *path) { nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS); }

bool system_rename(const char *from, const char *to) { return rename(from, to) == 0; }

FILE *system_temporary_file(void) { return tmpfile(); }

static sigset_t ending_signals;
static void (*before_the_end)(void);

/* A thread, because a signal handler may not walk a folder. */
static void *await_signal(void *unused) {
    int number = 0;
    sigwait(&ending_signals, &number);
    before_the_end();
    pthread_sigmask(SIG_UNBLOCK, &ending_signals, NULL);
    raise(number);
    return unused;
}

bool system_on_interrupt(void (*clean_up)(void)) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU};
    before_the_end = clean_up;
    sigemptyset(&ending_signals);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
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
    errno = thread_start(&thread, await_signal, NULL);
    return errno == 0 && pthread_detach(thread) == 0;
}
