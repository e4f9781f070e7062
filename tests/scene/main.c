#include <locale.h>

#include "support.h"

int main(void)
{
    /* A program that uses the library may well do this; locale.sh makes it matter. */
    setlocale(LC_ALL, "");
    printf("numbers here look like %.1f\n", 0.5);

    int failures = run_drawing_tests();

    failures += run_expression_tests();
    failures += run_error_tests();
    failures += run_encoding_tests();
    failures += run_file_tests();
    failures += run_live_tests();
    failures += run_media_tests();
    return failures != 0;
}
