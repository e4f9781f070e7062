/* Turns errno into a status and an error message. */
#ifndef FBS_BASE_SYSTEM_H
#define FBS_BASE_SYSTEM_H

#include <errno.h>
#include <string.h>

#include "base/error.h"

/* IO, for a call that has just failed, with errno as its cause. */
static inline enum fbs_status fbs_system_failure(void)
{
    return fbs_fail(FBS_ERROR_IO, "%s", strerror(errno));
}

#endif
