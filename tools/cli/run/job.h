/* One run of `clip` or `tile`, from opening the files to the closing count. */
#ifndef CLI_RUN_JOB_H
#define CLI_RUN_JOB_H

#include "options/settings.h"

bool job_run(settings *given);

#endif
