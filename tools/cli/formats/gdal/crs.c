#include "crs.h"

#include "../../base/message.h"
#include "../../base/number.h"
#include "session.h"

#include <cpl_conv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

OGRSpatialReferenceH crs_from_text(const char *text) {
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    const char *mark = strrchr(text, '@');
    char *end = NULL;
    double epoch = mark ? CPLStrtod(mark + 1, &end) : 0;
    bool has_epoch = mark && epoch > 0 && !*end;
    char *plain = new_string("%.*s", (int)(has_epoch ? (size_t)(mark - text) : strlen(text)), text);
    bool is_known = OSRSetFromUserInput(crs, plain) == OGRERR_NONE;
    free(plain);
    OSRSetCoordinateEpoch(crs, has_epoch ? epoch : 0);
    if (!is_known) {
        session_check(false, text, "not a known CRS");
        OSRRelease(crs);
        return NULL;
    }
    session_forget_error();
    return crs;
}

char *crs_new_wkt(OGRSpatialReferenceH crs) {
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

char *crs_new_text(OGRSpatialReferenceH crs) {
    char *wkt = crs_new_wkt(crs);
    if (!wkt || OSRGetCoordinateEpoch(crs) <= 0) {
        return wkt;
    }
    char epoch[NUMBER_MAX_LENGTH];
    int length = (int)number_print(epoch, OSRGetCoordinateEpoch(crs), SIMDCLIP_F64);
    char *text = new_string("%s@%.*s", wkt, length, epoch);
    free(wkt);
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

/* Whether the same longitude and latitude are metres apart on WGS 84. Where PROJ knows no shift,
 * another ellipsoid shows it. */
static bool has_other_datum(OGRSpatialReferenceH crs) {
    static const double WGS84_RADIUS = 6378137;
    static const double MOST_DEGREES = 5e-5; /* about five metres */
    double west = 0, south = 0, east = 0, north = 0;
    if (fabs(OSRGetSemiMajor(crs, NULL) - WGS84_RADIUS) > 1) {
        return true;
    }
    if (!OSRGetAreaOfUse(crs, &west, &south, &east, &north, NULL) || east <= west ||
        east - west >= 360) {
        return false;
    }
    CPLPushErrorHandler(CPLQuietErrorHandler);
    OGRSpatialReferenceH wgs84 = crs_from_text("EPSG:4326");
    OGRCoordinateTransformationH change = wgs84 ? OCTNewCoordinateTransformation(crs, wgs84) : NULL;
    double x = (west + east) / 2;
    double y = (south + north) / 2;
    bool differs = change && OCTTransform(change, 1, &x, &y, NULL) &&
                   hypot(x - (west + east) / 2, y - (south + north) / 2) > MOST_DEGREES;
    OCTDestroyCoordinateTransformation(change);
    OSRRelease(wgs84);
    CPLPopErrorHandler();
    return differs;
}

bool crs_classify(const char *text, crs_kind *kind) {
    static const double DEGREE = 0.017453292519943295;
    OGRSpatialReferenceH crs = crs_from_text(text);
    if (!crs) {
        return false;
    }
    bool in_degrees = OSRIsGeographic(crs) && OSRGetPrimeMeridian(crs, NULL) == 0 &&
                      fabs(OSRGetAngularUnits(crs, NULL) - DEGREE) < 1e-12;
    if (in_degrees && has_other_datum(crs)) {
        say("warning: the input's datum, %s, is not WGS 84, and its degrees are taken as they are; "
            "for a web map, reproject it first (ogr2ogr -t_srs EPSG:4326)",
            OSRGetName(crs));
    }
    *kind = in_degrees             ? CRS_LONGITUDE_LATITUDE
            : is_web_mercator(crs) ? CRS_WEB_MERCATOR
                                   : CRS_OTHER;
    OSRRelease(crs);
    return true;
}

static bool transform(void *context, geo_step step, geo_point *points, size_t count) {
    enum { BLOCK = 256 };
    OGRCoordinateTransformationH *changes = context;
    /* Points off the map are tried on purpose. */
    CPLPushErrorHandler(CPLQuietErrorHandler);
    for (geo_point *block = points; block < points + count;) {
        int size = points + count - block < BLOCK ? (int)(points + count - block) : BLOCK;
        double x[BLOCK];
        double y[BLOCK];
        int moved[BLOCK];
        for (int i = 0; i < size; i++) {
            x[i] = block[i].x;
            y[i] = block[i].y;
        }
        OCTTransformEx(changes[step], size, x, y, NULL, moved);
        for (int i = 0; i < size; i++) {
            *block++ = (geo_point){moved[i] ? x[i] : NAN, y[i]};
        }
    }
    CPLPopErrorHandler();
    return true;
}

static geo_units units_of(OGRSpatialReferenceH crs) {
    bool are_angles = OSRIsGeographic(crs);
    return (geo_units){are_angles,
                       are_angles ? OSRGetAngularUnits(crs, NULL) : OSRGetLinearUnits(crs, NULL)};
}

static bool move_rings(const char *flag, OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                       simdclip_rings *rings, geo_rings *moved) {
    char *text = new_string("+proj=longlat +R=%.0f", OSRGetSemiMajor(to, NULL));
    OGRSpatialReferenceH globe = crs_from_text(text);
    free(text);
    const OGRSpatialReferenceH ends[GEO_STEP_COUNT][2] = {
        {from, to}, {from, globe}, {globe, from}, {to, globe}, {globe, to}};
    OGRCoordinateTransformationH changes[GEO_STEP_COUNT] = {0};
    bool ok = globe != NULL;
    for (size_t i = 0; ok && i < GEO_STEP_COUNT; i++) {
        changes[i] = OCTNewCoordinateTransformation(ends[i][0], ends[i][1]);
        ok = session_check(changes[i] != NULL, flag, "cannot move it to the input's CRS");
    }
    const geo_projection projection = {transform, changes, units_of(from), units_of(to)};
    simdclip_result result;
    ok = ok && (geo_reproject(&projection, rings, moved, &result) == SIMDCLIP_OK ||
                FAIL("%s: cannot move it to the input's CRS: %s", flag, result.message));
    *rings = geo_rings_view(moved);
    for (size_t i = 0; i < GEO_STEP_COUNT; i++) {
        OCTDestroyCoordinateTransformation(changes[i]);
    }
    if (globe) {
        OSRRelease(globe);
    }
    return ok;
}

static bool is_same_plane(OGRSpatialReferenceH a, OGRSpatialReferenceH b) {
    const char *const options[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", NULL};
    return OSRIsSameEx(a, b, options);
}

bool crs_reproject(const char *flag, const char *from, const char *to, simdclip_rings *rings,
                   geo_rings *moved) {
    OGRSpatialReferenceH source = crs_from_text(from);
    OGRSpatialReferenceH target = source ? crs_from_text(to) : NULL;
    bool ok =
        target && (is_same_plane(source, target) || move_rings(flag, source, target, rings, moved));
    if (target) {
        OSRRelease(target);
    }
    if (source) {
        OSRRelease(source);
    }
    return ok;
}
