#include "load.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "../../system/system.h"
#include "config.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A new string, or NULL. The module is beside the program in a build tree, and under the library
 * folder once installed, even if the prefix has moved since. */
static char *find_module(void) {
    char *program = system_program_path();
    char *folder = path_new_folder(program ? program : INSTALLED_PROGRAM);
    char *found = NULL;
    const char *const places[][2] = {{folder, "."}, {folder, MODULE_FROM_BIN}, {"", MODULE_FOLDER}};
    for (size_t i = 0; i < COUNT_OF(places) && !found; i++) {
        found = new_string("%s%s/simdclip-gdal.so", places[i][0], places[i][1]);
        if (access(found, R_OK) != 0) {
            free(found);
            found = NULL;
        }
    }
    free(program);
    free(folder);
    return found;
}

/* Does not start GDAL. On failure *problem is a new string. */
static const gdal_module *open_module(char **problem) {
    char *path = find_module();
    if (!path) {
        *problem = new_string("the module simdclip-gdal.so is missing from %s", MODULE_FOLDER);
        return NULL;
    }
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const gdal_module *module = library ? dlsym(library, "simdclip_gdal_module") : NULL;
    if (!module) {
        *problem = new_string("its module failed to load: %s", dlerror());
    } else if (strcmp(module->version, COMMAND_VERSION) != 0) {
        *problem =
            new_string("%s belongs to simdclip %s, not " COMMAND_VERSION, path, module->version);
        module = NULL;
    }
    free(path);
    return module;
}

const char *gdal_version(char **problem) {
    const gdal_module *module = open_module(problem);
    return module ? module->gdal_release() : NULL;
}

const gdal_module *gdal_load(const char *subject) {
    static const gdal_module *loaded;
    char *problem = NULL;
    if (!loaded && (loaded = open_module(&problem))) {
        loaded->start();
    }
    if (problem) {
        say("%s needs GDAL, but %s. CSV, WKT and SVG work without it, as do GeoJSON, FlatGeobuf "
            "and Shapefile into their own format",
            subject, problem);
        free(problem);
    }
    return loaded;
}
