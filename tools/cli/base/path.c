#include "path.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *stem_end(const char *path) {
    const char *dot = strrchr(path_base(path), '.');
    return dot ? dot : path + strlen(path);
}

const char *path_extension(const char *path) {
    const char *end = stem_end(path);
    return *end ? end + 1 : end;
}

bool path_has_extension(const char *path, const char *extension) {
    return strcasecmp(path_extension(path), extension) == 0;
}

char *path_new_stem(const char *path) {
    return new_string("%.*s", (int)(stem_end(path) - path_base(path)), path_base(path));
}

char *path_new_folder(const char *path) {
    return new_string("%.*s", (int)(path_base(path) - path), path);
}

char *path_new_unpacked(const char *path) {
    size_t length = path_has_extension(path, "gz") ? (size_t)(stem_end(path) - path) : strlen(path);
    return new_string("%.*s", (int)length, path);
}

bool path_is_same_file(const char *one, const char *other) {
    struct stat a;
    struct stat b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool path_is_file(const char *path) { return path_is_same_file(path, path); }

bool path_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static int by_name(const void *one, const void *other) {
    return strcmp(*(const char *const *)one, *(const char *const *)other);
}

bool path_list_folder(const char *folder, string_list *names) {
    DIR *listing = opendir(*folder ? folder : ".");
    if (!listing) {
        return false;
    }
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            add_string(names, new_string("%s", entry->d_name));
        }
    }
    closedir(listing);
    if (names->count > 1) {
        qsort((void *)names->items, names->count, sizeof *names->items, by_name);
    }
    return true;
}
