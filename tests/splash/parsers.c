/* The splash protocols and fbsplash's INI file, byte by byte. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include "base/memory.h"
#include "daemon/splash/command.h"
#include "daemon/splash/theme.h"

/* With no NUL after it, so that a sanitizer sees any reading past the end. */
static char *exact_copy(const char *text, size_t size)
{
    char *copy = malloc(size ? size : 1);

    assert_non_null(copy);
    return memcpy(copy, text, size);
}

static void expect_meanings(enum fbs_splash_protocol protocol, const char *const (*cases)[2],
                            size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t size = strlen(cases[i][0]);
        char *bytes = exact_copy(cases[i][0], size), meaning[64] = "ignore";
        struct fbs_splash_command command = fbs_splash_parse(protocol, bytes, size);

        if (command.verb == FBS_SPLASH_PROGRESS)
            snprintf(meaning, sizeof meaning, "%d", command.progress);
        if (command.verb == FBS_SPLASH_MESSAGE)
            snprintf(meaning, sizeof meaning, "<%.*s>", (int)command.length, command.message);
        if (command.verb == FBS_SPLASH_QUIT)
            snprintf(meaning, sizeof meaning, "quit");
        free(bytes);
        if (strcmp(meaning, cases[i][1]) != 0)
            fail_msg("'%s' means %s, not %s", cases[i][0], meaning, cases[i][1]);
    }
}

static void psplash_commands(void **state)
{
    static const char *const cases[][2] = {
        {"MSG Hello, world", "<Hello, world>"},
        {"  MSG  %s {t} ", "< %s {t} >"},
        {"MSG QUIT", "<QUIT>"},
        {"MSG", "ignore"},
        {"MSG ", "ignore"},
        {"MSGS a", "ignore"},
        {"PROGRESS 0", "0"},
        {"PROGRESS 100", "100"},
        {"PROGRESS 101", "100"},
        {"PROGRESS -30", "-30"},
        {"PROGRESS -101", "-100"},
        {"PROGRESS 99999999999999999999", "100"},
        {"PROGRESS 00000000000000000042", "42"},
        {"PROGRESS \t+7.9%", "7"},
        {"PROGRESS +-7", "0"},
        {"PROGRESS soon", "0"},
        {"PROGRESS ", "ignore"},
        {"PROGRESS", "ignore"},
        {"progress 5", "ignore"},
        {"QUIT", "quit"},
        {"QUIT now", "quit"},
        {"QUITE", "ignore"},
        {"QUI", "ignore"},
        {"exit", "ignore"},
        {" ", "ignore"},
        {"", "ignore"},
    };

    (void)state;
    expect_meanings(FBS_PSPLASH, cases, FBS_COUNT(cases));
}

static void fbsplash_lines(void **state)
{
    static const char *const cases[][2] = {
        {"0", "0"},          {"100", "100"},           {"007", "7"},       {"50%\r", "50"},
        {"101", "ignore"},   {"4294967346", "ignore"}, {"-5", "ignore"},   {" 5", "ignore"},
        {"exit", "quit"},    {"exiting", "quit"},      {"exi", "ignore"},  {"EXIT", "ignore"},
        {" exit", "ignore"}, {"", "ignore"},           {"QUIT", "ignore"},
    };

    (void)state;
    expect_meanings(FBS_FBSPLASH, cases, FBS_COUNT(cases));
}

static void commands_end_at_nul_or_newline(void **state)
{
    (void)state;
    assert_int_equal(fbs_splash_measure("ab\0c\n", 5), 2);
    assert_int_equal(fbs_splash_measure("a\r\nc\0", 5), 2);
    assert_int_equal(fbs_splash_measure("\n", 1), 0);
    assert_int_equal(fbs_splash_measure("abc\n", 3), 3);
}

static enum fbs_status parse_ini(const char *text, struct fbs_splash_theme *theme)
{
    char *bytes = exact_copy(text, strlen(text));
    enum fbs_status status = fbs_splash_theme_parse(theme, bytes, strlen(text), "a.ini");

    free(bytes);
    return status;
}

static void ini_sets_each_key(void **state)
{
    struct fbs_splash_theme theme = {0}, expected = {1, 2, 3, 4, 5, 6, 7, 8, 65535};

    (void)state;
    assert_int_equal(parse_ini("# a=b\n\nIMG_LEFT=9\nIMG_LEFT=1\nIMG_TOP=2\r\nBAR_LEFT=3 # c\n"
                               " BAR_TOP = 4\nBAR_WIDTH=5\nBAR_HEIGHT=06\nBAR_R=7\nBAR_G=8\n"
                               "BAR_B=65535",
                               &theme),
                     FBS_OK);
    assert_memory_equal(&theme, &expected, sizeof theme);
}

static void ini_faults_are_named(void **state)
{
    static const char *const cases[][2] = {
        {"\nBAR=1", "a.ini:2: unknown key 'BAR'"},
        {"=1", "a.ini:1: unknown key ''"},
        {"BAR_R", "expected BAR_R=N"},
        {"BAR_R=", "expected BAR_R=N"},
        {"BAR_TOP=-1", "from 0 to 65535"},
        {"BAR_TOP=1 2", "from 0 to 65535"},
        {"BAR_TOP=65536", "from 0 to 65535"},
        {"BAR_TOP=4294967297", "from 0 to 65535"},
    };

    (void)state;
    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        assert_int_equal(parse_ini(cases[i][0], &(struct fbs_splash_theme){0}), FBS_ERROR_SYNTAX);
        if (!strstr(fbs_error_message(), cases[i][1]))
            fail_msg("'%s' gave: %s", cases[i][0], fbs_error_message());
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(psplash_commands),
        cmocka_unit_test(fbsplash_lines),
        cmocka_unit_test(commands_end_at_nul_or_newline),
        cmocka_unit_test(ini_sets_each_key),
        cmocka_unit_test(ini_faults_are_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
