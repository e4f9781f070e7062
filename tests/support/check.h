/* cmocka, with the headers that it needs first, and a check for the library's status codes. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <fbscene/fbscene.h>

#include "base/memory.h"

#define assert_ok(call)                                                                            \
    do {                                                                                           \
        if ((call) != FBS_OK)                                                                      \
            fail_msg("%s: %s", #call, fbs_error_message());                                        \
    } while (0)

/* Defines a cmocka test that needs no fixture. */
#define TEST(name) static void name(void **state __attribute__((unused)))

#endif
