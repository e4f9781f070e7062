#include "base/file_name.h"

#include <string.h>

#include "base/memory.h"

char *fbs_resolve_path(const char *from, const char *name)
{
    const char *slash = name[0] == '/' ? NULL : strrchr(from, '/');
    size_t folder = slash ? (size_t)(slash + 1 - from) : 0, size = strlen(name) + 1;
    char *path = fbs_allocate(folder + size, 1);

    if (path) {
        memcpy(path, from, folder);
        memcpy(path + folder, name, size);
    }
    return path;
}
