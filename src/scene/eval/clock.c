#include "scene/eval/clock.h"

#include "scene/functions.h"
#include "scene/program.h"

/* 0 is Sunday. Years start in March here, which puts the leap day last. */
static double weekday(double year, double month, double day)
{
    if (month < 3) {
        year--;
        month += 12;
    }

    double days = year + floor(year / 4) - floor(year / 100) + floor(year / 400) +
                  floor(13 * (month + 1) / 5) + day + 6;

    return fbs_compute(FBS_FN_MODULO, days, 7, 0);
}

void fbs_load_local_clock(double *slots, double shift)
{
    struct tm local = {.tm_year = 70, .tm_mday = 1};
    struct timespec now;

    /* Not time(), which can still be in the old second when a timer for the new one fires. */
    if (clock_gettime(CLOCK_REALTIME, &now) == 0) {
        now.tv_sec += (time_t)floor((double)now.tv_nsec / 1e9 + shift);
        tzset();
        localtime_r(&now.tv_sec, &local);
    }
    fbs_load_clock(slots, &local);
}

void fbs_load_clock(double *slots, const struct tm *clock)
{
    slots[FBS_SLOT_YEAR] = clock->tm_year + 1900.0;
    slots[FBS_SLOT_MONTH] = clock->tm_mon + 1.0;
    slots[FBS_SLOT_DAY] = clock->tm_mday;
    slots[FBS_SLOT_WEEKDAY] = weekday(slots[FBS_SLOT_YEAR], slots[FBS_SLOT_MONTH], clock->tm_mday);
    slots[FBS_SLOT_HOUR] = clock->tm_hour;
    slots[FBS_SLOT_MINUTE] = clock->tm_min;
    slots[FBS_SLOT_SECOND] = clock->tm_sec;
}
