/* The columns that the command adds to those of its input. */
#ifndef CLI_BASE_LABELS_H
#define CLI_BASE_LABELS_H

#include "../formats/writer.h"

typedef enum label {
    LABEL_LINE,
    LABEL_ID,
    LABEL_COLUMN,
    LABEL_ROW,
    LABEL_ZONE,
    LABEL_SIDE,
    LABEL_COUNT
} label;

enum { LABEL_MAX_LENGTH = 24 };

/* Whether a feature may have several rows, which then cannot all have its id. */
bool repeats_features(const write_request *request);
/* A new string; NULL if the rows have no such label. */
char *label_new_name(label which, const layer *table, const write_request *request);
/* Writes a whole number, or a word for LABEL_SIDE, with no NUL. Returns its length, which is 0 for
 * a missing value. */
size_t label_print(char text[LABEL_MAX_LENGTH], label which, const row *result);

#endif
