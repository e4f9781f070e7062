#include "base/feature.h"

#include <stddef.h>

void fbs_explain_left_out(const char *name)
{
    char option[16] = "";

    for (size_t i = 0; name[i] && i < sizeof option - 1; i++)
        option[i] = (char)(name[i] - 'A' + 'a');
    fbs_set_error("this fbscene was built with --disable-%s", option);
}
