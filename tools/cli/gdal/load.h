/* Finds and loads the GDAL module. */
#ifndef CLI_GDAL_LOAD_H
#define CLI_GDAL_LOAD_H

#include "module.h"

/* NULL after saying that `subject` needs GDAL, and what is missing. */
const gdal_module *gdal_load(const char *subject);
/* The version of GDAL that the module was built with; NULL if there is no module. */
const char *gdal_version(void);

#endif
