#include "crs.h"

#include "base/message.h"
#include "session.h"

#include <cpl_conv.h>
#include <math.h>
#include <string.h>
#include <strings.h>

OGRSpatialReferenceH crs_from_text(const char *text) {
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    if (OSRSetFromUserInput(crs, text) != OGRERR_NONE) {
        session_check(false, text, "not a known CRS");
        OSRRelease(crs);
        return NULL;
    }
    session_forget_error();
    return crs;
}

char *crs_new_text(OGRSpatialReferenceH crs) {
    /* A GeoPackage spells "none" as one of two placeholders. */
    const char *name = crs ? OSRGetName(crs) : NULL;
    if (!crs || (name && strncasecmp(name, "Undefined ", 10) == 0)) {
        return NULL;
    }
    const char *const options[] = {"FORMAT=WKT2_2019", NULL};
    char *wkt = NULL;
    char *text = OSRExportToWktEx(crs, &wkt, options) == OGRERR_NONE ? new_string("%s", wkt) : NULL;
    CPLFree(wkt);
    return text;
}

static bool is_web_mercator(OGRSpatialReferenceH crs) {
    /* It has many codes and names, but one definition. */
    static const char DEFINITION[] =
        "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m ";
    char *text = NULL;
    bool same = OSRExportToProj4(crs, &text) == OGRERR_NONE &&
                strncmp(text, DEFINITION, strlen(DEFINITION)) == 0;
    CPLFree(text);
    session_forget_error();
    return same;
}

bool crs_classify(const char *text, crs_kind *kind) {
    static const double DEGREE = 0.017453292519943295;
    OGRSpatialReferenceH crs = crs_from_text(text);
    if (!crs) {
        return false;
    }
    bool in_degrees = OSRIsGeographic(crs) && OSRGetPrimeMeridian(crs, NULL) == 0 &&
                      fabs(OSRGetAngularUnits(crs, NULL) - DEGREE) < 1e-12;
    *kind = in_degrees             ? CRS_LONGITUDE_LATITUDE
            : is_web_mercator(crs) ? CRS_WEB_MERCATOR
                                   : CRS_OTHER;
    OSRRelease(crs);
    return true;
}

static bool transform(OGRSpatialReferenceH from, OGRSpatialReferenceH to, double *xy,
                      size_t count) {
    OGRCoordinateTransformationH change = OCTNewCoordinateTransformation(from, to);
    bool ok = change != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        ok = OCTTransform(change, 1, &xy[2 * i], &xy[2 * i + 1], NULL);
    }
    OCTDestroyCoordinateTransformation(change);
    return session_check(ok, "--polygon", "cannot reproject it to the input's CRS");
}

bool crs_reproject(const char *from, const char *to, double *xy, size_t count) {
    OGRSpatialReferenceH source = crs_from_text(from);
    OGRSpatialReferenceH target = source ? crs_from_text(to) : NULL;
    bool ok = target && (OSRIsSame(source, target) || transform(source, target, xy, count));
    if (target) {
        OSRRelease(target);
    }
    if (source) {
        OSRRelease(source);
    }
    return ok;
}
