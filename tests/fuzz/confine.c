/* Keeps scenes to one folder. The linker sends here both of the functions that open their files. */
#include <limits.h>
#include <unistd.h>

#include "base/in_file.h"
#include "fuzz/fuzz.h"
#include "scene/compile/input.h"

__typeof__(fbs_in_file_open) __real_fbs_in_file_open, __wrap_fbs_in_file_open;
__typeof__(fbs_read_text) __real_fbs_read_text, __wrap_fbs_read_text;
__typeof__(fsync) __wrap_fsync;

static const struct {
    const char *name, *text;
} files[] = {
    {"tile.ppm", "P3 3 2 9  9 0 0  0 9 0  0 0 9  9 9 0  1 2 3  9 9 9\n"},
    {"part.scene", "circle 9 9 7 fill=teal\n"},
    {"input", ""},
};

static char folder[PATH_MAX / 2];

static const char *in_folder(const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s", folder, name);
    return path;
}

static void remove_folder(void)
{
    char path[PATH_MAX];

    for (size_t i = 0; i < FBS_COUNT(files); i++)
        unlink(in_folder(files[i].name, path));
    rmdir(folder);
}

static void make_folder(void)
{
    const char *parent = getenv("TMPDIR");
    char path[PATH_MAX];

    snprintf(folder, sizeof folder, "%s/fbscene-XXXXXX", parent && *parent ? parent : "/tmp");
    REQUIRE(mkdtemp(folder) && atexit(remove_folder) == 0);
    for (size_t i = 0; i < FBS_COUNT(files); i++) {
        FILE *file = fopen(in_folder(files[i].name, path), "w");

        REQUIRE(file && fputs(files[i].text, file) >= 0 && fclose(file) == 0);
    }
}

const char *write_confined(const char *bytes, size_t size)
{
    static char path[PATH_MAX];

    if (!*folder)
        make_folder();

    FILE *file = fopen(in_folder("input", path), "wb");

    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    return path;
}

static enum fbs_status check_path(const char *wanted)
{
    char path[PATH_MAX];

    for (size_t i = 0; wanted && i < FBS_COUNT(files); i++)
        if (strcmp(wanted, in_folder(files[i].name, path)) == 0)
            return FBS_OK;
    return fbs_fail(FBS_ERROR_IO, "it is not one of the fuzzer's files");
}

enum fbs_status __wrap_fbs_in_file_open(const char *path, FILE **stream)
{
    FBS_TRY(check_path(path));
    return __real_fbs_in_file_open(path, stream);
}

enum fbs_status __wrap_fbs_read_text(const char *path, bool regular_only, size_t limit,
                                     struct fbs_text *text)
{
    *text = (struct fbs_text){0};
    FBS_TRY(check_path(path));
    return __real_fbs_read_text(path, regular_only, limit, text);
}

/* The files need not last, and waiting for the disk would take most of the time. */
int __wrap_fsync(int fd)
{
    (void)fd;
    return 0;
}

/* Nothing in a message may steer the terminal that it is printed on. */
static void check_message(const char *message, void *context)
{
    (void)context;
    REQUIRE(*message);
    for (; *message; message++)
        REQUIRE((unsigned char)*message >= ' ' || *message == '\n' || *message == '\t');
}

struct fbs_scene *parse_confined(const char *bytes, size_t size)
{
    char path[PATH_MAX];
    struct fbs_scene *scene;

    if (!*folder)
        make_folder();
    fbs_set_warning_handler(check_message, NULL);

    struct fbs_scene_source source = {.name = in_folder("fuzz.scene", path),
                                      .text = bytes,
                                      .size = size,
                                      .on_error = check_message};

    if (fbs_scene_read(&source, &scene) != FBS_OK)
        return NULL;
    fbs_scene_set_clock(scene, &(struct tm){.tm_year = 100, .tm_mday = 1, .tm_hour = 10});
    return scene;
}
