#include "help.h"

#include "../formats/gdal/load.h"
#include "base/message.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "Clips points, lines and polygons. Each result is the exact answer, rounded once.\n"
    "\n"
    "Usage:\n"
    "  simdclip clip WINDOW [OPTIONS] INPUT... [-o OUTPUT]\n"
    "  simdclip tile GRID [--buffer=B] [OPTIONS] INPUT... [-o OUTPUT]\n"
    "  simdclip split --zones=FILE [OPTIONS] INPUT... [-o OUTPUT]\n"
    "  simdclip info [--json]\n"
    "\n"
    "Examples:\n"
    "  simdclip clip --rect=0,0,800,600 segments.csv -o visible.csv\n"
    "  simdclip clip --rect=-10,35,30,71 coastline.wkt -o europe.svg\n"
    "  simdclip clip --polygon=country.geojson rivers.shp -o rivers.gpkg\n"
    "  simdclip tile --zoom=8 roads.fgb -o tiles.fgb\n"
    "  simdclip split --zones=districts.gpkg --edges=half-open roads.fgb -o out.gpkg\n"
    "  echo 'LINESTRING (-5 5, 15 5)' | simdclip clip --rect=0,0,10,10 -\n"
    "\n"
    "INPUT is a CSV with x0,y0,x1,y1 or a WKT column, a file with a WKT geometry on\n"
    "each line, any vector file that GDAL reads, or - for standard input. Several\n"
    "inputs are joined into one layer, unless OUTPUT has {input-name}.\n"
    "\n"
    "WINDOW:\n"
    "  --rect=XMIN,YMIN,XMAX,YMAX  a rectangle (also --bbox)\n"
    "  --polygon=WKT_OR_FILE       the union of any polygons\n"
    "  --box=XMIN,YMIN,ZMIN,XMAX,YMAX,ZMAX\n"
    "                              a box in space\n"
    "  --pyramid                   -z <= x, y <= z\n"
    "  --frustum=gl|zero-to-one    clip space; a line's M is its w\n"
    "\n"
    "GRID:\n"
    "  --grid=X0,Y0,WIDTH,HEIGHT,COLS,ROWS  cells of WIDTH by HEIGHT from X0,Y0\n"
    "  --x-lines=X,X,... --y-lines=Y,Y,...  cells between the given lines\n"
    "  --zoom=Z                    XYZ web-map tiles, 0 to 24\n"
    "  --buffer=B|BX,BY            grow each cell, in the input's units\n"
    "\n"
    "Zones:\n"
    "  --zones=FILE                a zone for each feature; rows get its number and fields\n"
    "  --zone-fields=NAME,...|none the zones' fields to join; default: all\n"
    "  --zone-layer=NAME, --zone-where=SQL  choose the zones\n"
    "\n"
    "Clipping:\n"
    "  --keep=inside|outside|both  both adds a column named side\n"
    "  --edges=closed|open|half-open  open puts the boundary outside; half-open gives\n"
    "                              a shared border to the side east or north of it\n"
    "  --outlines                  clip the rings of polygons as lines\n"
    "  --join-rings                join pieces across a ring's start vertex\n"
    "  --infinite                  clip the whole line through each segment\n"
    "  --type=f64|f32|i32          the type of the coordinates\n"
    "  --algorithm=NAME            exact, or one that 'simdclip info' lists\n"
    "  --isa=NAME                  scalar, sse4, avx2, avx512 or neon\n"
    "  --threads=N                 the output is the same at any count\n"
    "\n"
    "Input:\n"
    "  --input-format=NAME         csv, wkt, gdal, or a GIS format such as geojson\n"
    "  --encoding=NAME             such as cp1252, for text or a Shapefile\n"
    "  --geometry-column=NAME      the CSV column that holds WKT or hexadecimal WKB\n"
    "  --columns=X0,Y0,X1,Y1       a table's own names for its coordinates\n"
    "  --track=X,Y[,ID]            join a table's rows into a line for each ID\n"
    "  --crs=CRS                   of the input, such as EPSG:3857; reprojects nothing\n"
    "  --layer=NAME                read only this layer; may be repeated\n"
    "  --where=SQL                 read only the features that match\n"
    "  --polygon-layer=NAME, --polygon-where=SQL  the same for --polygon\n"
    "\n"
    "Output:\n"
    "  -o, --output=FILE           replaced only on success; default: standard output\n"
    "                              a file for each {col}, {row}, {zone} or {FIELD}\n"
    "  --no-clobber                fail rather than replace a file\n"
    "  --format=NAME               csv, wkt, svg or a GDAL driver; default: by extension\n"
    "  --select=NAME,...|none      the fields to carry; default: all\n"
    "  --id-column=NAME            write the features' ids as a field\n"
    "  --layer-option=NAME=VALUE, --dataset-option=NAME=VALUE  for GDAL's driver\n"
    "  --stats                     print the instruction set and the clipping speed\n"
    "  -q, --quiet                 no progress bar or closing count\n"
    "  -h, --help; --version\n"
    "\n"
    "Exit status: 0 done, 1 bad input or I/O, 2 bad usage.\n";

static int finish_printing(void) {
    bool ok =
        (fflush(stdout) == 0 && !ferror(stdout)) || FAIL("standard output: %s", strerror(errno));
    return ok ? 0 : EXIT_BAD_INPUT;
}

int print_help(void) {
    fputs(USAGE, stdout);
    return finish_printing();
}

int print_version(void) {
    printf("simdclip %s\n", simdclip_version());
    return finish_printing();
}

static void print_item(const char *name, bool as_json, int *printed) {
    printf(as_json ? "%s\"%s\"" : "%s%s", (*printed)++ ? ", " : "", name);
}

/* From scalar up, but with the default last even where SIMDCLIP_ISA has lowered it. */
static void print_isas(simdclip_isa preferred, bool as_json) {
    int printed = 0;
    bool moved = preferred != SIMDCLIP_ISA_SCALAR;
    for (simdclip_isa isa = SIMDCLIP_ISA_SCALAR; simdclip_isa_name(isa); isa++) {
        if (!(moved && isa == preferred) && simdclip_isa_resolve(isa, NULL, NULL) == SIMDCLIP_OK) {
            print_item(simdclip_isa_name(isa), as_json, &printed);
        }
    }
    if (moved) {
        print_item(simdclip_isa_name(preferred), as_json, &printed);
    }
}

/* A call with no input tells whether the library offers it. */
static bool clips_to_concave(simdclip_algorithm algorithm) {
    static const double dart[] = {0, 0, 2, 1, 4, 0, 2, 3};
    const simdclip_rings rings = {dart, 4, (int64_t[]){0, 4}, .ring_count = 1};
    simdclip_polygon *polygon;
    simdclip_result result;
    const bool offered =
        simdclip_polygon_create(SIMDCLIP_F64, &rings, &polygon, &result) == SIMDCLIP_OK &&
        simdclip_clip_segments_f64(&(simdclip_window){SIMDCLIP_POLYGON, .polygon = polygon},
                                   &(simdclip_segments_f64){0}, &(simdclip_segment_output_f64){0},
                                   &(simdclip_options){.algorithm = algorithm},
                                   &result) == SIMDCLIP_OK;
    simdclip_polygon_destroy(polygon);
    return offered;
}

static bool clips_areas(simdclip_algorithm algorithm) {
    simdclip_result result;
    return simdclip_clip_areas_f64(
               &(simdclip_window){0}, &(simdclip_areas_f64){0}, &(simdclip_area_output_f64){0},
               &(simdclip_options){.algorithm = algorithm}, &result) == SIMDCLIP_OK;
}

static void print_algorithms(bool as_json) {
    static const struct {
        const char *name;
        simdclip_shape shape;
        bool infinite;
        bool (*is_offered)(simdclip_algorithm); /* where a shape does not say enough */
    } jobs[] = {
        {"rect", .shape = SIMDCLIP_RECT},          {"infinite", SIMDCLIP_RECT, .infinite = true},
        {"convex", .shape = SIMDCLIP_POLYGON},     {"concave", .is_offered = clips_to_concave},
        {"areas", .is_offered = clips_areas},      {"pyramid", .shape = SIMDCLIP_PYRAMID},
        {"frustum", .shape = SIMDCLIP_FRUSTUM_GL}, {"box", .shape = SIMDCLIP_BOX}};
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        printf(as_json ? "    \"%s\": [" : "  %-9s ", jobs[i].name);
        int printed = 0;
        for (simdclip_algorithm a = SIMDCLIP_EXACT; simdclip_algorithm_name(a); a++) {
            if (jobs[i].is_offered ? jobs[i].is_offered(a)
                                   : simdclip_algorithm_offered(a, jobs[i].shape, SIMDCLIP_F64,
                                                                jobs[i].infinite)) {
                print_item(simdclip_algorithm_name(a), as_json, &printed);
            }
        }
        puts(!as_json ? "" : i + 1 < COUNT_OF(jobs) ? "]," : "]");
    }
}

int print_info(bool as_json) {
    simdclip_isa isa = SIMDCLIP_ISA_AUTO;
    simdclip_result result;
    if (simdclip_isa_resolve(SIMDCLIP_ISA_AUTO, &isa, &result) != SIMDCLIP_OK) {
        exit_for_usage("%s", result.message);
    }
    char *problem = NULL;
    const char *gdal = gdal_version(&problem);
    printf(as_json ? "{\n  \"version\": \"%s\",\n  \"isas\": [" : "simdclip %s\ninstruction sets: ",
           simdclip_version());
    print_isas(isa, as_json);
    printf(as_json ? "],\n  \"default_isa\": \"%s\",\n" : "\ndefault: %s\n",
           simdclip_isa_name(isa));
    if (gdal) {
        printf(as_json ? "  \"gdal\": \"%s\",\n" : "GDAL: %s\n", gdal);
    } else {
        printf(as_json ? "  \"gdal\": null,\n" : "GDAL: absent, so only CSV, WKT and SVG: %s\n",
               problem);
        free(problem);
    }
    puts(as_json ? "  \"algorithms\": {" : "algorithms:");
    print_algorithms(as_json);
    fputs(as_json ? "  }\n}\n" : "", stdout);
    return finish_printing();
}
