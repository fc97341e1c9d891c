#include "module.h"

#include "config.h"
#include "crs.h"
#include "gdal_reader.h"
#include "gdal_writer.h"
#include "session.h"

__attribute__((visibility("default"))) const gdal_module simdclip_gdal_module = {
    .version = COMMAND_VERSION,
    .start = session_start,
    .open_reader = gdal_reader_open,
    .open_writer = gdal_writer_open,
    .classify_crs = crs_classify,
    .reproject = crs_reproject,
};
