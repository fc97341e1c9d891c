/* Checks whether a combination of input, window, coordinate type, options and algorithm is
 * supported ("offered"). */
#ifndef SC_OFFERS_H
#define SC_OFFERS_H

#include <simdclip/simdclip.h>

/* Kinds of input. Indexed segments are segments, and the lines of WKB are polylines. */
typedef enum sc_geometry { SC_SEGMENTS, SC_INFINITE_LINES, SC_POLYLINES, SC_AREAS } sc_geometry;

/* What a call asks for. Each member is within the range of its type. */
typedef struct sc_request {
    sc_geometry geometry;
    simdclip_shape shape;
    const char *why_not_convex; /* NULL unless the window is a polygon that is not convex */
    simdclip_type type;
    simdclip_keep keep;
    simdclip_edges edges;
    simdclip_algorithm algorithm;
} sc_request;

/* SIMDCLIP_NOT_OFFERED comes with a message that names the obstacle and the alternatives. */
simdclip_status sc_check_offered(const sc_request *request, simdclip_result *result);

extern const char *const sc_algorithm_names[];

#endif
