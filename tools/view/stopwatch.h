#ifndef VIEW_STOPWATCH_H
#define VIEW_STOPWATCH_H

#include <SDL_timer.h>

static inline double seconds_since(Uint64 start) {
    return (double)(SDL_GetPerformanceCounter() - start) / (double)SDL_GetPerformanceFrequency();
}

#endif
