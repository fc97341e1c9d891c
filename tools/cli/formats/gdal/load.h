/* Finds and loads the GDAL module. */
#ifndef CLI_FORMATS_GDAL_LOAD_H
#define CLI_FORMATS_GDAL_LOAD_H

#include "module.h"

/* NULL after saying that `subject` needs GDAL, and what is missing. */
const gdal_module *gdal_load(const char *subject);
/* The version of the GDAL that the module loads. If NULL, *problem is a new string with the cause.
 */
const char *gdal_version(char **problem);

#endif
