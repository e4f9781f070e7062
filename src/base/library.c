#include "base/library.h"

struct description {
    const char *name;
    const char *need;   /* how its errors start, such as "PNG needs libpng" */
    const char *soname; /* "" if it is linked; NULL if the build was made without it */
};

#define DESCRIPTION(id, name, need, soname) {name, need, soname},
static const struct description descriptions[] = {FBS_LIBRARIES(DESCRIPTION)};

const char *fbs_library_name(enum fbs_library library)
{
    return descriptions[library].name;
}

bool fbs_library_is_built_in(enum fbs_library library)
{
    return descriptions[library].soname != NULL;
}

static enum fbs_status check_built_in(enum fbs_library library)
{
    if (fbs_library_is_built_in(library))
        return FBS_OK;
    return fbs_fail(FBS_ERROR_UNSUPPORTED, "%s, and this build was made without it",
                    descriptions[library].need);
}

#ifdef FBS_LAZY_LOADING

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <pthread.h>
#include <stdatomic.h>

/* The linker defines these at the ends of the section, if there is one. */
extern struct fbs_import first_import[] __asm__("__start_fbs_imports")
    __attribute__((weak, visibility("hidden")));
extern struct fbs_import end_of_imports[] __asm__("__stop_fbs_imports")
    __attribute__((weak, visibility("hidden")));

static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;

/* Each is set last, so a thread that sees it also sees the library's imports. */
static const char *_Atomic paths[FBS_LIBRARY_COUNT];

static bool resolve_imports(enum fbs_library library, void *handle)
{
    for (struct fbs_import *import = first_import; import != end_of_imports; import++)
        if (import->library == library && !(import->address = dlsym(handle, import->name)))
            return false;
    return true;
}

static enum fbs_status open_library(enum fbs_library library)
{
    const struct description *description = &descriptions[library];
    struct link_map *map;

    errno = 0;

    void *handle = dlopen(description->soname, RTLD_LAZY | RTLD_LOCAL);

    if (handle && resolve_imports(library, handle) && dlinfo(handle, RTLD_DI_LINKMAP, &map) == 0) {
        paths[library] = map->l_name;
        return FBS_OK;
    }

    enum fbs_status status =
        errno == ENOMEM ? fbs_out_of_memory()
                        : fbs_fail(FBS_ERROR_UNSUPPORTED, "%s, which cannot be loaded (%s)",
                                   description->need, dlerror());

    if (handle)
        dlclose(handle);
    return status;
}

enum fbs_status fbs_library_load(enum fbs_library library)
{
    if (paths[library])
        return FBS_OK;
    FBS_TRY(check_built_in(library));
    pthread_mutex_lock(&loading);

    enum fbs_status status = paths[library] ? FBS_OK : open_library(library);

    pthread_mutex_unlock(&loading);
    return status;
}

const char *fbs_library_path(enum fbs_library library)
{
    return paths[library];
}

#else

enum fbs_status fbs_library_load(enum fbs_library library)
{
    return check_built_in(library);
}

const char *fbs_library_path(enum fbs_library library)
{
    (void)library;
    return NULL;
}

#endif
