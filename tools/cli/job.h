/* One run of `clip` or `tile`, from opening the files to the closing count. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "settings.h"

bool job_run(settings *given);

#endif
