/* Reads the features of a GeoPackage through SQLite. An opaque row is the values of the carried
 * fields (see values.h), and layer.direct is the layer's package_layer. */
#ifndef CLI_FORMATS_GPKG_GPKG_READER_H
#define CLI_FORMATS_GPKG_GPKG_READER_H

#include "package.h"

reader *gpkg_reader_open(const direct_job *job, bool *declined);
/* Its database may be used only while no read is under way. */
package *gpkg_reader_package(const reader *input);

#endif
