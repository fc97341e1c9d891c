#include "module.h"

#include "config.h"
#include "crs.h"
#include "read/dataset.h"
#include "session.h"
#include "write/output.h"

static const char *release_name(void) { return GDALVersionInfo("RELEASE_NAME"); }

__attribute__((visibility("default"))) const gdal_module simdclip_gdal_module = {
    .version = COMMAND_VERSION,
    .gdal_release = release_name,
    .start = session_start,
    .open_reader = dataset_open,
    .lost_extras = output_lost_extras,
    .open_writer = output_open,
    .classify_crs = crs_classify,
    .reproject = crs_reproject,
};
