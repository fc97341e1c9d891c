#include "path.h"

#include "system/system.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *path_base(const char *path) {
    const char *base = path + strlen(path);
    while (base > path && !system_is_separator(base[-1])) {
        base--;
    }
    return base;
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
    const file_identity a = system_identify(one), b = system_identify(other);
    return a.kind == PLAIN_FILE && b.kind == PLAIN_FILE && a.volume == b.volume &&
           a.number == b.number;
}

bool path_is_file(const char *path) { return system_identify(path).kind == PLAIN_FILE; }

bool path_is_folder(const char *path) { return system_identify(path).kind == FOLDER_FILE; }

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
