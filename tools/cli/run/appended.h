/* The inputs after the first, when all go to one output. Their features are appended to the first
 * input's layer, so each must have one layer, with the same fields and CRS as that. They are opened
 * one at a time, so there may be any number of them. */
#ifndef CLI_RUN_APPENDED_H
#define CLI_RUN_APPENDED_H

#include "options/settings.h"

/* Whether other inputs can follow this one, whose layer is open. Says why not. */
bool appended_can_follow(const settings *given, const reader *first);
/* Opens given->inputs.items[index] and its layer, with the columns chosen as the first input's are.
 * NULL after a message. */
reader *appended_open(const settings *given, const write_request *request, const reader *first,
                      size_t index);
/* For after the input's first batch, when text has shown its CRS. */
bool appended_has_same_crs(const settings *given, const reader *first, const reader *later,
                           size_t index);

#endif
