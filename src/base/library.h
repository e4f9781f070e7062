/*
 * The optional libraries that configure.ac lists. A shared build loads each on first use and never
 * unloads it; a static build links it. Any thread may call these functions.
 *
 * A file that uses a library includes its header under #ifdef HAVE_NAME, and then has a line like
 * this for each function that it calls, also through one of the library's macros:
 *
 *     #define png_read_row FBS_IMPORT(PNG, png_read_row)
 *
 * It may call them as usual once fbs_library_load(FBS_LIBRARY_PNG) has succeeded. A function that
 * is left off the list fails to link.
 */
#ifndef FBS_BASE_LIBRARY_H
#define FBS_BASE_LIBRARY_H

#include "base/error.h"

#define FBS_LIBRARY_ENUMERATOR(id, ...) FBS_LIBRARY_##id,
enum fbs_library { FBS_LIBRARIES(FBS_LIBRARY_ENUMERATOR) FBS_LIBRARY_COUNT };

/*
 * Quick once it has succeeded; after a failure it tries again. Errors: MEMORY; UNSUPPORTED, naming
 * the library, if the build was made without it, or it is not installed, or it lacks a function.
 */
enum fbs_status fbs_library_load(enum fbs_library library);

/* In lower case, such as "png". */
const char *fbs_library_name(enum fbs_library library);

bool fbs_library_is_built_in(enum fbs_library library);

/* The file that the library was loaded from; NULL if it has not been loaded, or is linked. */
const char *fbs_library_path(enum fbs_library library);

#ifdef FBS_LAZY_LOADING
struct fbs_import {
    enum fbs_library library;
    const char *name;
    void *address; /* set when the library is loaded */
};

/* The empty asm hides which record it is, or optimisers and analysers might take it for NULL. */
static inline void *fbs_import_address(const struct fbs_import *import)
{
    __asm__("" : "+r"(import));
    return import->address;
}

/*
 * The function's address, with the type that its header declares. Each use puts a record in the
 * section fbs_imports, where the linker gathers them into one array for fbs_library_load(). The
 * stated alignment keeps the compiler from raising it, which would leave gaps in the array.
 */
#define FBS_IMPORT(id, function)                                                                   \
    ({                                                                                             \
        static struct fbs_import fbs_import                                                        \
            __attribute__((used, section("fbs_imports"), aligned(sizeof(void *)))) = {             \
                FBS_LIBRARY_##id, #function, NULL};                                                \
        (__typeof__(&(function)))fbs_import_address(&fbs_import);                                  \
    })
#else
#define FBS_IMPORT(id, function) function
#endif

#endif
