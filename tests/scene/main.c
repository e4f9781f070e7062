#include "support.h"

int main(void)
{
    int failures = run_drawing_tests();

    failures += run_expression_tests();
    failures += run_error_tests();
    failures += run_encoding_tests();
    failures += run_file_tests();
    failures += run_live_tests();
    failures += run_media_tests();
    failures += run_runtime_tests();
    failures += run_target_tests();
    return failures != 0;
}
