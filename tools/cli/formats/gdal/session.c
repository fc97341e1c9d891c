#include "session.h"

#include "../../base/buffer.h"
#include "../../base/message.h"

#include <cpl_error.h>
#include <cpl_string.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum { MAX_WARNINGS = 10 };

static _Thread_local char first_error[1024];

static void CPL_STDCALL take_message(CPLErr level, CPLErrorNum number, const char *text) {
    static atomic_ulong warnings;
    (void)number;
    if (level == CE_Warning) {
        unsigned long earlier = warnings++;
        if (earlier <= MAX_WARNINGS) {
            say("warning: GDAL: %s", earlier < MAX_WARNINGS ? text : "more follow, not shown");
        }
    } else if (level == CE_Debug || level == CE_Fatal) {
        say("GDAL: %s", text);
    } else if (level == CE_Failure && !first_error[0]) {
        snprintf(first_error, sizeof first_error, "%s", *text ? text : "error");
    }
}

void session_start(void) {
    CPLSetErrorHandler(take_message);
    static const char *const defaults[][2] = {
        {"GPX_ELE_AS_25D", "YES"},       /* or a track has no heights */
        {"LIBKML_RESOLVE_STYLE", "YES"}, /* or a style is only a name */
        {"OGR_WKT_PRECISION", "17"},     /* or GML, KML and other text has 15 digits */
        {"OGR_WKT_ROUND", "NO"},
        {"OGR_ARROW_ALLOW_ALL_DIMS", "YES"},       /* or Z is refused */
        {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"}}; /* or a file appears beside the input */
    for (size_t i = 0; i < COUNT_OF(defaults); i++) {
        if (!CPLGetConfigOption(defaults[i][0], NULL)) {
            CPLSetConfigOption(defaults[i][0], defaults[i][1]);
        }
    }
    GDALAllRegister();
    session_forget_error();
}

GDALDatasetH session_open(const char *path, const char *encoding) {
    /* An @ tells GDAL that a driver without the option need not warn of it. */
    static const char *const faithful[] = {"@DATE_AS_STRING=YES", "@ADJUST_GEOM_TYPE=ALL_SHAPES",
                                           "@WRITE_GFS=NO", NULL};
    char **options = CSLDuplicate((char **)faithful);
    options = encoding ? CSLSetNameValue(options, "ENCODING", encoding) : options;
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL,
                                      (const char *const *)options, NULL);
    CSLDestroy(options);
    return dataset;
}

char **metadata_new(GDALDatasetH dataset, OGRLayerH source) {
    char **items = dataset ? CSLDuplicate((char **)GDALGetMetadata(dataset, NULL)) : NULL;
    items = source ? CSLMerge(items, (char **)GDALGetMetadata(source, NULL)) : items;
    /* These describe the file, not its data. */
    items = CSLSetNameValue(items, "DBF_DATE_LAST_UPDATE", NULL);
    return CSLSetNameValue(items, "SOURCE_ENCODING", NULL);
}

bool dataset_is(GDALDatasetH dataset, const char *driver_name) {
    return dataset && driver_is(GDALGetDatasetDriver(dataset), driver_name);
}

bool driver_has(GDALDriverH driver, const char *capability) {
    return GDALGetMetadataItem(driver, capability, NULL) != NULL;
}

bool driver_is(GDALDriverH driver, const char *name) {
    return driver && strcmp(GDALGetDriverShortName(driver), name) == 0;
}

bool session_has_error(void) { return first_error[0] != '\0'; }

void session_forget_error(void) { first_error[0] = '\0'; }

char *session_new_error(void) {
    char *text = new_string("%s", first_error);
    session_forget_error();
    return text;
}

bool is_gpx_vertex_layer(GDALDatasetH dataset, OGRLayerH source) {
    return dataset_is(dataset, "GPX") && strstr(OGR_L_GetName(source), "_points");
}

bool session_check(bool succeeded, const char *subject, const char *action) {
    if (succeeded && !session_has_error()) {
        return true;
    }
    say("%s: %s%s%s", subject, action, session_has_error() ? ": " : "", first_error);
    session_forget_error();
    return false;
}

bool session_check_written(bool succeeded, const char *subject) {
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO || errno == EPIPE) {
        session_forget_error();
        return FAIL("%s: %s", subject, strerror(errno));
    }
    return session_check(succeeded, subject, "cannot write");
}
