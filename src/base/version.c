#include <fbscene/base.h>

const char *fbs_version(void)
{
    return PACKAGE_VERSION;
}
