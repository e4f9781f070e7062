/* libFuzzer's way in. FBSCENE_FUZZ_TARGET names the target. */
#include "fuzz/fuzz.h"

/* NOLINTBEGIN(readability-identifier-naming) */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
/* NOLINTEND(readability-identifier-naming) */
{
    const char *name = getenv("FBSCENE_FUZZ_TARGET");
    const struct target *target = targets;

    while (name && target->name && strcmp(target->name, name) != 0)
        target++;
    REQUIRE(name && target->name);
    target->run((const char *)bytes, size);
    return 0;
}
