/* Warnings about windows that are valid, but seldom what was meant. */
#ifndef CLI_WINDOW_WARNINGS_H
#define CLI_WINDOW_WARNINGS_H

#include "window.h"

/* Those that show in the window alone. It also readies the window for the two below. */
void warn_of_odd_window(window *frame);
/* Notes where features [first, last) lie, until the layer's extent meets the window. */
void note_features_seen(window *frame, const batch *lines, size_t first, size_t last);
/* After the layer's last feature. */
void warn_of_missed_layer(const window *frame, const layer *table);

#endif
