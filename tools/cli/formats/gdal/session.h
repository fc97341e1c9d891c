/* Starts GDAL and turns its errors into messages. */
#ifndef CLI_FORMATS_GDAL_SESSION_H
#define CLI_FORMATS_GDAL_SESSION_H

#include <gdal.h>
#include <stdbool.h>

void session_start(void);
/* Opens a dataset with the options that keep its driver from changing or dropping values. NULL on
 * failure, whose cause waits for session_check. `encoding` may be NULL. */
GDALDatasetH session_open(const char *path, const char *encoding);
bool dataset_is(GDALDatasetH dataset, const char *driver_name);
/* Whether the layer only repeats the vertices of a GPX file's tracks or routes. */
bool is_gpx_vertex_layer(GDALDatasetH dataset, OGRLayerH source);
bool driver_has(GDALDriverH driver, const char *capability);
/* A new list of NAME=VALUE: the metadata of a layer and its dataset, of which either may be NULL.
 */
char **metadata_new(GDALDatasetH dataset, OGRLayerH source);
bool driver_is(GDALDriverH driver, const char *name);

/* Many drivers log an error and carry on with less data, so any error logged on this thread since
 * the last check is a failure too. Says "subject: action: cause" on failure. */
bool session_check(bool succeeded, const char *subject, const char *action);
/* The same after a write. Some drivers ignore a failed one; it then shows only in errno, which the
 * caller has cleared. */
bool session_check_written(bool succeeded, const char *subject);
/* A new string: the error that waits, which is then forgotten. */
char *session_new_error(void);
bool session_has_error(void);
/* For the errors of drivers that tried a file before the right one opened it. */
void session_forget_error(void);

#endif
