/* The target for what a terminal emulator sends to the preview. */
#include <math.h>

#include "fuzz/fuzz.h"
#include "terminal/reader.h"

static void check_report(struct fbs_report report)
{
    const char *key = report.event.key;

    REQUIRE(abs(report.x) <= FBS_MAX_REPORT_NUMBER && abs(report.y) <= FBS_MAX_REPORT_NUMBER);
    REQUIRE(fabs(report.event.x) <= FBS_MAX_REPORT_NUMBER &&
            fabs(report.event.y) <= FBS_MAX_REPORT_NUMBER);
    REQUIRE(!*key == (report.kind != FBS_REPORT_INPUT || report.event.kind != FBS_INPUT_KEY));
    REQUIRE(!key[strspn(key, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_")]);
}

void fuzz_terminal(const char *bytes, size_t size)
{
    struct fbs_terminal_reader reader = {0};
    struct fbs_report report = {0};

    for (size_t i = 0; i < size; i++) {
        report = fbs_terminal_reader_add(&reader, (uint8_t)bytes[i]);
        check_report(report);
        REQUIRE(bytes[i] != '\003' || report.kind == FBS_REPORT_INTERRUPT);
    }
    /* Whatever came before, the next sequence is understood. */
    for (const char *at = "\033[15~"; *at; at++)
        report = fbs_terminal_reader_add(&reader, (uint8_t)*at);
    REQUIRE(strcmp(report.event.key, "F5") == 0 && reader.size == 0);
}
