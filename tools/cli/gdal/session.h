/* Starts GDAL and turns its errors into messages. */
#ifndef CLI_GDAL_SESSION_H
#define CLI_GDAL_SESSION_H

#include <gdal.h>
#include <stdbool.h>

void session_start(void);
bool driver_is(GDALDriverH driver, const char *name);

/* Many drivers log an error and carry on with less data, so any error logged on this thread since
 * the last check is a failure too. Says "subject: action: cause" on failure. */
bool session_check(bool succeeded, const char *subject, const char *action);
bool session_has_error(void);
/* For the errors of drivers that tried a file before the right one opened it. */
void session_forget_error(void);

#endif
