/* Files that tests make up, and what the library says of them. */
#ifndef TESTS_MEDIA_SAMPLE_H
#define TESTS_MEDIA_SAMPLE_H

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "pixel/image.h"
#include "support/check.h"

#define assert_fails(call, status, cause)                                                          \
    do {                                                                                           \
        enum fbs_status got = (call);                                                              \
        if (got != (status) || !strstr(fbs_error_message(), cause))                                \
            fail_msg("expected '%s', got %d: %s", cause, got, fbs_error_message());                \
    } while (0)

static char sample_path[PATH_MAX];

/* Of the latest load_image(). */
static char sample_warning[FBS_MESSAGE_SIZE];

static inline void remove_sample(void)
{
    unlink(sample_path);
}

/* The path of a file that holds these bytes until the next call. */
static inline const char *sample_file(const void *bytes, size_t size)
{
    static int descriptor = -1;

    if (descriptor < 0) {
        const char *folder = getenv("TMPDIR");

        snprintf(sample_path, sizeof sample_path, "%s/fbscene-XXXXXX", folder ? folder : "/tmp");
        descriptor = mkstemp(sample_path);
        assert_true(descriptor >= 0 && atexit(remove_sample) == 0);
    }
    assert_int_equal(pwrite(descriptor, bytes, size, 0), size);
    assert_int_equal(ftruncate(descriptor, (off_t)size), 0);
    return sample_path;
}

static inline void keep_warning(const char *message, void *context)
{
    (void)context;
    assert_string_equal(sample_warning, "");
    assert_non_null(strstr(message, sample_path));
    snprintf(sample_warning, sizeof sample_warning, "%s", message);
}

static inline enum fbs_status load_image(const void *bytes, size_t size, struct fbs_image **image)
{
    sample_warning[0] = '\0';
    fbs_set_warning_handler(keep_warning, NULL);

    enum fbs_status status = fbs_image_load(sample_file(bytes, size), image);

    assert_int_equal(*image != NULL, status == FBS_OK);
    return status;
}

#endif
