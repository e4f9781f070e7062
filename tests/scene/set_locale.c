/*
 * Before main(), sets the locale that FBSCENE_TEST_LOCALE names, as a program that uses the library
 * may. It must have a decimal comma, or the test would prove little.
 */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void set_locale(void)
{
    const char *name = getenv("FBSCENE_TEST_LOCALE");

    if (name && (!setlocale(LC_ALL, name) || localeconv()->decimal_point[0] != ',')) {
        fprintf(stderr, "the locale %s is missing, or has no decimal comma\n", name);
        exit(99);
    }
}
