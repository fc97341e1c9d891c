#include "drivers.h"

#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../field_text.h"
#include "../read/database_losses.h"
#include "../session.h"

#include <cpl_string.h>
#include <stdlib.h>
#include <string.h>

static bool lists_word(GDALDriverH driver, const char *key, const char *word) {
    const char *list = GDALGetMetadataItem(driver, key, NULL);
    char **words = CSLTokenizeString(list ? list : "");
    bool found = CSLFindString(words, word) >= 0;
    CSLDestroy(words);
    return found;
}

static bool creates_vectors(GDALDriverH driver) {
    return driver && driver_has(driver, GDAL_DCAP_VECTOR) && driver_has(driver, GDAL_DCAP_CREATE);
}

/* The others write to memory, a server or another program. */
static bool writes_files(GDALDriverH driver) {
    return !driver_has(driver, GDAL_DMD_CONNECTION_PREFIX) && !driver_is(driver, "Memory") &&
           !driver_is(driver, "MEM") &&
           (driver_has(driver, GDAL_DCAP_VIRTUALIO) || driver_has(driver, GDAL_DMD_EXTENSIONS));
}

/* An extension may have two parts, as shp.zip does. */
static bool writes_name(GDALDriverH driver, const char *path) {
    bool matches = false;
    for (const char *dot = path_base(path); !matches && (dot = strchr(dot, '.'));) {
        matches = lists_word(driver, GDAL_DMD_EXTENSIONS, ++dot);
    }
    return matches && creates_vectors(driver) && writes_files(driver);
}

static GDALDriverH driver_named(const char *name) {
    GDALDriverH named = GDALGetDriverByName(name);
    if (!named && EQUAL(name, "parquet")) {
        exit_for_usage("--format: %s", PARQUET_ADVICE);
    }
    if (!creates_vectors(named)) {
        exit_for_usage("--format: '%s' is not csv, wkt, svg or a GDAL driver that writes vectors",
                       name);
    }
    if (!writes_files(named)) {
        exit_for_usage("--format: the driver %s writes no file; write a GeoPackage, and load that "
                       "with ogr2ogr",
                       name);
    }
    return named;
}

static bool is_kml(const char *path) {
    return path_has_extension(path, "kml") || path_has_extension(path, "kmz");
}

GDALDriverH driver_choose(const write_request *request) {
    if (request->driver) {
        return driver_named(request->driver);
    }
    /* LIBKML comes first in GDAL's list, and keeps the times, icons and altitude modes of a KML
     * input. For other input KML is better, as it keeps every digit and is faster. */
    const char *path = request->shown;
    bool has_options = request->layer_options.count || request->dataset_options.count;
    if (is_kml(path) && !is_kml(request->title) && !has_options && GDALGetDriverByName("KML")) {
        return GDALGetDriverByName("KML");
    }
    for (int i = 0; i < GDALGetDriverCount(); i++) {
        if (writes_name(GDALGetDriver(i), path)) {
            return GDALGetDriver(i);
        }
    }
    if (path_has_extension(path, "parquet") || path_has_extension(path, "geoparquet")) {
        exit_for_usage("%s: %s", path,
                       GDALGetDriverByName("Parquet") ? "add --format=Parquet" : PARQUET_ADVICE);
    }
    exit_for_usage("no format is written as .%s; name one with --format", path_extension(path));
}

static char **with_default(char **options, const char *name, const char *value) {
    return CSLFetchNameValue(options, name) ? options : CSLSetNameValue(options, name, value);
}

bool driver_makes_tiles(GDALDriverH driver) {
    return driver_is(driver, "MBTiles") || driver_is(driver, "MVT") || driver_is(driver, "PMTiles");
}

char **driver_dataset_options(GDALDriverH driver, const write_request *request) {
    char **options = CSLDuplicate((char **)request->dataset_options.items);
    if (driver_is(driver, "GPX")) {
        options = with_default(options, "GPX_USE_EXTENSIONS", "YES");
    } else if (driver_is(driver, "GeoRSS")) {
        options = with_default(options, "USE_EXTENSIONS", "YES");
    } else if (driver_makes_tiles(driver) && request->zoom >= 0) {
        if (request->buffered) {
            exit_for_usage("%s cuts its own tiles, which would repeat the pieces in a buffer; use "
                           "'clip' with --dataset-option=BUFFER=, MINZOOM= and MAXZOOM=",
                           GDALGetDriverShortName(driver));
        }
        options = with_default(options, "MINZOOM", CPLSPrintf("%d", request->zoom));
        options = with_default(options, "MAXZOOM", CPLSPrintf("%d", request->zoom));
        options = with_default(options, "BUFFER", "0");
    }
    return options;
}

static bool has_layer_option(GDALDriverH driver, const char *name) {
    const char *list = GDALGetMetadataItem(driver, GDAL_DS_LAYER_CREATIONOPTIONLIST, NULL);
    return list && (strstr(list, CPLSPrintf("name='%s'", name)) ||
                    strstr(list, CPLSPrintf("name=\"%s\"", name)));
}

bool driver_keeps_ids(GDALDriverH driver) {
    return has_layer_option(driver, "FID") || driver_is(driver, "GeoJSON") ||
           driver_is(driver, "GeoJSONSeq") || driver_is(driver, "GML");
}

static char **with_column_name(char **options, const char *option, const layer *table,
                               const char *wanted) {
    char *name = layer_unused_name(table, wanted);
    options = with_default(options, option, name);
    free(name);
    return options;
}

char **driver_layer_options(GDALDriverH driver, const layer *table, const write_request *request,
                            bool keeps_ids) {
    char **options = CSLDuplicate((char **)request->layer_options.items);
    bool is_geopackage = driver_is(driver, "GPKG");
    if (has_layer_option(driver, "FID") && (keeps_ids || is_geopackage)) {
        const char *own = keeps_ids ? OGR_L_GetFIDColumn(table->native) : "";
        own = !*own || (request->id_column && EQUAL(own, request->id_column)) ? "fid" : own;
        bool taken = request->id_column && EQUAL(own, request->id_column);
        options = with_column_name(options, "FID", table, taken ? "row_id" : own);
    }
    if (is_geopackage) {
        const char *geometry = table->native ? OGR_L_GetGeometryColumn(table->native) : "";
        options = with_column_name(options, "GEOMETRY_NAME", table, *geometry ? geometry : "geom");
    } else if (driver_is(driver, "ESRI Shapefile")) {
        options = with_default(options, "ENCODING", "UTF-8");
    } else if (driver_is(driver, "OpenFileGDB")) {
        char *documentation = database_new_documentation(table->native_dataset, table->name);
        options = documentation ? with_default(options, "DOCUMENTATION", documentation) : options;
        free(documentation);
    } else if (driver_is(driver, "SQLite")) {
        options = with_default(options, "LAUNDER", "NO");
    } else if (driver_is(driver, "GeoJSON") &&
               !CSLFetchNameValue(options, "COORDINATE_PRECISION") &&
               !CSLFetchBoolean(options, "RFC7946", false)) {
        options = with_default(options, "SIGNIFICANT_FIGURES", "17");
    }
    return options;
}

OGRFieldType driver_field_type(GDALDriverH driver, OGRFieldType type) {
    if (lists_word(driver, GDAL_DMD_CREATIONFIELDDATATYPES, OGR_GetFieldTypeName(type))) {
        return type;
    }
    if (type == OFTInteger64 &&
        (driver_is(driver, "MapInfo File") || driver_is(driver, "Geoconcept"))) {
        return OFTReal;
    }
    return field_type_is_list(type) || field_type_is_time(type) || type == OFTBinary ? OFTString
                                                                                     : type;
}
