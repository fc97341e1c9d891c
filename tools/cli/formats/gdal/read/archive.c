#include "archive.h"

#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../session.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <stdlib.h>
#include <string.h>

/* A download often has notes and tables beside its dataset, so the highest rank is read. */
typedef enum rank { RANK_NONE, RANK_PLAIN_TEXT, RANK_TABLE, RANK_DATASET } rank;

static bool has_extension_among(const char *path, const char *list) {
    char **extensions = CSLTokenizeString(list);
    bool found = CSLFindString(extensions, path_extension(path)) >= 0;
    CSLDestroy(extensions);
    return found;
}

static rank rank_of(const char *root, const char *member) {
    if (strncmp(member, "__MACOSX", 8) == 0 || *path_base(member) == '.' ||
        has_extension_among(member,
                            "dbf shx prj cpg qpj qix sbn sbx xml xsd gfs mid dat map id ind "
                            "csvt qml qmd sld lyr htm html pdf svg md") ||
        !*path_base(member)) {
        return RANK_NONE;
    }
    if (has_extension_among(member, "csv tsv wkt xlsx xls ods txt")) {
        return path_has_extension(member, "txt") ? RANK_PLAIN_TEXT : RANK_TABLE;
    }
    char *name = new_string("%s/%s", root, member);
    bool known = GDALIdentifyDriverEx(name, GDAL_OF_VECTOR, NULL, NULL) != NULL;
    session_forget_error();
    free(name);
    return known ? RANK_DATASET : RANK_NONE;
}

static bool is_named_by_layer(const read_request *request, const char *member) {
    char *stem = path_new_stem(member);
    bool named = request->layers.count == 1 && strcmp(request->layers.items[0], stem) == 0;
    free(stem);
    return named;
}

/* A new list. *passed_over tells whether tables were left out of it. */
static char **find_datasets(const read_request *request, const char *root, bool *passed_over) {
    char **members = VSIReadDirRecursive(root);
    char **found[RANK_DATASET + 2] = {0};
    for (char **member = members; member && *member; member++) {
        /* A geodatabase is a folder. */
        char *inside = strstr(*member, ".gdb/");
        if (inside) {
            inside[strlen(".gdb")] = '\0';
        }
        size_t place = inside ? RANK_DATASET : rank_of(root, *member);
        place = place && is_named_by_layer(request, *member) ? RANK_DATASET + 1 : place;
        if (place && CSLFindStringCaseSensitive(found[place], *member) < 0) {
            found[place] = CSLAddString(found[place], *member);
        }
    }
    CSLDestroy(members);
    char **best = NULL;
    *passed_over = found[RANK_TABLE] && found[RANK_DATASET] && !found[RANK_DATASET + 1];
    for (size_t place = 0; place < COUNT_OF(found); place++) {
        if (found[place]) {
            CSLDestroy(best);
            best = found[place];
        }
    }
    return best;
}

static bool are_shapefiles_of_one_folder(char **members) {
    size_t length = (size_t)(path_base(*members) - *members);
    bool same = true;
    for (char **member = members; same && *member; member++) {
        same = path_has_extension(*member, "shp") && path_base(*member) == *member + length &&
               strncmp(*member, *members, length) == 0;
    }
    return same;
}

static char *new_member_name(const read_request *request, const char *root, bool *is_text) {
    bool passed_over = false;
    char **members = find_datasets(request, root, &passed_over);
    char *name = NULL;
    if (!members) {
        session_check(false, request->path,
                      "found no vector file in the archive, or it is damaged");
    } else if (!members[1]) {
        name = new_string("%s/%s", root, *members);
        *is_text = format_of_input(*members) != FORMAT_GDAL;
    } else if (are_shapefiles_of_one_folder(members)) {
        name = new_string("%s/%.*s", root, (int)(path_base(*members) - *members), *members);
    } else {
        bytes list = {0};
        for (char **member = members; *member; member++) {
            bytes_add_item(&list, *member);
        }
        say("%s has several datasets; name one as '%s/%s'. It has: %s", request->path, root,
            *members, bytes_string(&list));
        free(list.data);
    }
    if (name && passed_over) {
        say("note: %s: reading %s, and not the tables beside it", request->path, *members);
    }
    CSLDestroy(members);
    return name;
}

/* Opened as a KMZ file, a lone document loses the fields of its schema. */
static char *new_kmz_name(const char *path) {
    char *root = new_string("/vsizip/{%s}", path);
    char **members = VSIReadDirRecursive(root);
    const char *document = NULL;
    size_t count = 0;
    for (char **member = members; member && *member; member++) {
        if (path_has_extension(*member, "kml")) {
            document = *member;
            count++;
        }
    }
    char *name = count == 1 ? new_string("%s/%s", root, document) : new_string("%s", path);
    CSLDestroy(members);
    free(root);
    return name;
}

char *archive_new_name(const read_request *request, bool *is_text) {
    const char *path = request->path;
    char *unpacked = path_new_unpacked(path);
    bool is_tar = has_extension_among(unpacked, "tar tgz");
    free(unpacked);
    *is_text = false;
    if (!path_is_file(path)) {
        return new_string("%s", path);
    }
    if (path_has_extension(path, "kmz")) {
        return new_kmz_name(path);
    }
    if (!is_tar && !path_has_extension(path, "zip")) {
        return new_string("%s%s", path_has_extension(path, "gz") ? "/vsigzip/" : "", path);
    }
    char *root = new_string("/vsi%s/{%s}", is_tar ? "tar" : "zip", path);
    char *name = new_member_name(request, root, is_text);
    free(root);
    return name;
}

typedef struct virtual_stream {
    byte_stream base;
    VSILFILE *file;
} virtual_stream;

static bool read_virtual(byte_stream *base, char *target, size_t count, size_t *got) {
    *got = VSIFReadL(target, 1, count, ((virtual_stream *)base)->file);
    base->position += *got;
    return session_check(*got == count || base->position >= base->size, base->name,
                         "the archive is damaged");
}

static void close_virtual(byte_stream *base) {
    VSIFCloseL(((virtual_stream *)base)->file);
    free(base);
}

byte_stream *archive_open_file(const char *name) {
    /* To find the size of its standard input, GDAL would consume it. */
    VSIStatBufL status = {0};
    VSILFILE *file = STARTS_WITH(name, "/vsistdin") || VSIStatL(name, &status) == 0
                         ? VSIFOpenL(name, "rb")
                         : NULL;
    if (!file) {
        return NULL;
    }
    virtual_stream *self = allocate_zeroed(sizeof *self);
    *self = (virtual_stream){
        {.size = (uint64_t)status.st_size, .read = read_virtual, .close = close_virtual}, file};
    return &self->base;
}
