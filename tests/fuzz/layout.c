/* The target for the files that name a keyboard's layout. */
#include "input/layout.h"
#include "fuzz/fuzz.h"

void fuzz_layout(const char *bytes, size_t size)
{
    struct fbs_keyboard_layout found;
    const char *const names[] = {found.model, found.layout, found.variant, found.options};

    fbs_keyboard_layout_find((const char *[]){write_confined(bytes, size), NULL}, &found);
    for (size_t i = 0; i < FBS_COUNT(names); i++)
        REQUIRE(strnlen(names[i], FBS_LAYOUT_NAME_SIZE) < FBS_LAYOUT_NAME_SIZE &&
                !strpbrk(names[i], "\r\n"));
}
