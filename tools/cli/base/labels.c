#include "labels.h"

#include "number.h"

#include <string.h>

bool repeats_features(const write_request *request) {
    return request->with_tile || request->zones || request->with_side;
}

char *label_new_name(label which, const layer *table, const write_request *request) {
    const char *id = table->has_ids && repeats_features(request) ? "source_fid" : NULL;
    const char *const names[LABEL_COUNT] = {[LABEL_LINE] = table->column_count == 0 ? "line" : NULL,
                                            [LABEL_ID] =
                                                request->id_column ? request->id_column : id,
                                            [LABEL_COLUMN] = request->with_tile ? "col" : NULL,
                                            [LABEL_ROW] = request->with_tile ? "row" : NULL,
                                            [LABEL_ZONE] = request->zones ? "zone" : NULL,
                                            [LABEL_SIDE] = request->with_side ? "side" : NULL};
    return names[which] ? layer_unused_name(table, names[which]) : NULL;
}

size_t label_print(char text[LABEL_MAX_LENGTH], label which, const row *result) {
    if (which == LABEL_SIDE) {
        size_t length = result->outside ? 7 : 6;
        memcpy(text, result->outside ? "outside" : "inside", length);
        return length;
    }
    if (which == LABEL_ID) {
        return result->feature->lacks_id ? 0 : number_print_whole(text, result->feature->place);
    }
    uint64_t number = which == LABEL_LINE     ? result->number
                      : which == LABEL_ZONE   ? result->zone
                      : which == LABEL_COLUMN ? result->tile_column
                                              : result->tile_row;
    return number_print_whole(text, (int64_t)number);
}
