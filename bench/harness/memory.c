#include "memory.h"

#include <math.h>
#include <stdio.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

static double status_bytes(const char *format) {
    FILE *status = fopen("/proc/self/status", "r");
    double kibibytes = NAN;
    if (status != NULL) {
        char line[256];
        while (fgets(line, sizeof line, status) && sscanf(line, format, &kibibytes) != 1) {
        }
        fclose(status);
    }
    return kibibytes * 1024;
}

double restart_peak(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    FILE *control = fopen("/proc/self/clear_refs", "w");
    if (control == NULL) {
        return NAN;
    }
    fputs("5", control);
    return fclose(control) == 0 ? status_bytes("VmRSS: %lf") : NAN;
}

double peak_bytes(void) { return status_bytes("VmHWM: %lf"); }
