#include "scene/eval/clock.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "base/feature.h"
#include "scene/functions.h"
#include "scene/strings.h"

/* The most bytes of one conversion, such as "%-d", and of what it gives. */
#define MAX_CONVERSION 8
#define MAX_FIELD 128

/* Over 3,000 years. A later time is more likely in milliseconds. */
#define MAX_SECONDS (sizeof(time_t) > 4 ? 1e11 : INT32_MAX)

struct moment {
    struct tm fields;
    double seconds;
    bool is_now;
};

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

static void load_slots(double *slots, const struct tm *clock, time_t now)
{
    slots[FBS_SLOT_YEAR] = clock->tm_year + 1900.0;
    slots[FBS_SLOT_MONTH] = clock->tm_mon + 1.0;
    slots[FBS_SLOT_DAY] = clock->tm_mday;
    slots[FBS_SLOT_WEEKDAY] = weekday(slots[FBS_SLOT_YEAR], slots[FBS_SLOT_MONTH], clock->tm_mday);
    slots[FBS_SLOT_HOUR] = clock->tm_hour;
    slots[FBS_SLOT_MINUTE] = clock->tm_min;
    slots[FBS_SLOT_SECOND] = clock->tm_sec;
    slots[FBS_SLOT_NOW] = (double)now;
}

void fbs_fix_clock(struct fbs_runtime *runtime, const struct tm *clock)
{
    struct tm copy = *clock;
    time_t now = timegm(&copy);

    gmtime_r(&now, &runtime->clock);
    load_slots(runtime->slots, clock, now);
}

static void read_local_clock(struct fbs_runtime *runtime)
{
    struct timespec now = {0};

    /* Not time(), which can still be in the old second when a timer for the new one fires. */
    clock_gettime(CLOCK_REALTIME, &now);
    now.tv_sec += (time_t)floor((double)now.tv_nsec / 1e9 + runtime->clock_shift);
    tzset();
    localtime_r(&now.tv_sec, &runtime->clock);
    load_slots(runtime->slots, &runtime->clock, now.tv_sec);
}

void fbs_use_clock(struct fbs_runtime *runtime, enum fbs_motion motion)
{
    if (!FBS_WITH_CLOCK || runtime->clock_fixed)
        return;
    if (runtime->clock_motion == FBS_MOTION_NONE)
        read_local_clock(runtime);
    if (runtime->clock_motion < motion)
        runtime->clock_motion = motion;
}

static bool find_moment(struct fbs_runtime *runtime, const double *seconds, struct moment *moment)
{
    if (!seconds) {
        fbs_use_clock(runtime, FBS_MOTION_MINUTE);
        *moment = (struct moment){runtime->clock, runtime->slots[FBS_SLOT_NOW], true};
        return true;
    }
    if (!(fabs(*seconds) <= MAX_SECONDS))
        return false;

    time_t whole = (time_t)floor(*seconds);

    *moment = (struct moment){.seconds = (double)whole};
    tzset();
    return (runtime->clock_fixed ? gmtime_r : localtime_r)(&whole, &moment->fields) != NULL;
}

#pragma GCC diagnostic ignored "-Wformat-nonliteral"

/* `conversion` ends in `letter`. Some are done here, since C libraries ask the zone for them. */
static enum fbs_status add_field(struct fbs_runtime *runtime, const struct moment *moment,
                                 const char *conversion, char letter, struct fbs_buffer *out)
{
    locale_t locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    char field[MAX_FIELD];

    if (!locale)
        return fbs_out_of_memory();
    if (moment->is_now && strchr("crsSTX", letter))
        fbs_use_clock(runtime, FBS_MOTION_CLOCK);
    if (letter == 's')
        snprintf(field, sizeof field, "%.0f", moment->seconds);
    else if (letter == 'Z' && runtime->clock_fixed)
        snprintf(field, sizeof field, "UTC");
    else
        field[strftime_l(field, sizeof field, conversion, &moment->fields, locale)] = '\0';
    freelocale(locale);
    return fbs_buffer_add_text(out, field);
}

enum fbs_status fbs_format_date(struct fbs_runtime *runtime, const char *format,
                                const double *seconds, struct fbs_buffer *out)
{
    FBS_NEEDS(CLOCK);

    struct moment moment;

    out->size = 0;
    FBS_TRY(fbs_buffer_add_text(out, ""));
    if (!find_moment(runtime, seconds, &moment))
        return FBS_OK;
    for (size_t length; *format; format += length) {
        char conversion[MAX_CONVERSION + 1] = "";

        length = *format == '%' ? 2 + strspn(format + 1, "_-^#0123456789EO") : 0;
        if (length && length <= MAX_CONVERSION && format[length - 1] &&
            strchr("aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%", format[length - 1])) {
            memcpy(conversion, format, length);
            FBS_TRY(add_field(runtime, &moment, conversion, format[length - 1], out));
        } else {
            length = 1 + strcspn(format + 1, "%");
            FBS_TRY(fbs_buffer_add(out, format, length));
        }
        FBS_TRY(fbs_check_string_size(out->size));
    }
    return FBS_OK;
}
