#include "path.h"

#include "buffer.h"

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

bool path_is_same_file(const char *one, const char *other) {
    struct stat a;
    struct stat b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
