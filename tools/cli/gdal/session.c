#include "session.h"

#include "base/message.h"

#include <cpl_error.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum { MAX_WARNINGS = 10 };

static _Thread_local char first_error[1024];

static void CPL_STDCALL take_message(CPLErr level, CPLErrorNum number, const char *text) {
    static atomic_ulong warnings;
    (void)number;
    if (level == CE_Warning) {
        unsigned long earlier = warnings++;
        if (earlier <= MAX_WARNINGS) {
            say("warning: GDAL: %s", earlier < MAX_WARNINGS ? text : "more follow, not shown");
        }
    } else if (level == CE_Debug || level == CE_Fatal) {
        say("GDAL: %s", text);
    } else if (level == CE_Failure && !first_error[0]) {
        snprintf(first_error, sizeof first_error, "%s", *text ? text : "error");
    }
}

void session_start(void) {
    CPLSetErrorHandler(take_message);
    GDALAllRegister();
    session_forget_error();
}

bool driver_is(GDALDriverH driver, const char *name) {
    return driver && strcmp(GDALGetDriverShortName(driver), name) == 0;
}

bool session_has_error(void) { return first_error[0] != '\0'; }

void session_forget_error(void) { first_error[0] = '\0'; }

bool session_check(bool succeeded, const char *subject, const char *action) {
    if (succeeded && !session_has_error()) {
        return true;
    }
    say("%s: %s%s%s", subject, action, session_has_error() ? ": " : "", first_error);
    session_forget_error();
    return false;
}
