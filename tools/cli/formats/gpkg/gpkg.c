#include "gpkg.h"

#include "gpkg_reader.h"
#include "gpkg_writer.h"

static const char *const NAMES[] = {"gpkg", NULL};

const direct_format GEOPACKAGE_FORMAT = {
    .names = NAMES, .open_reader = gpkg_reader_open, .open_writer = gpkg_writer_open};
