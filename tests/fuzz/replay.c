/* Runs each target on its kept inputs, with no need of libFuzzer. */
#include <glob.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fuzz/fuzz.h"

static void replay(const struct target *target, const char *path)
{
    FILE *file = fopen(path, "rb");
    struct stat facts;

    fprintf(stderr, "%s\n", path);
    REQUIRE(file && fstat(fileno(file), &facts) == 0);

    size_t size = (size_t)facts.st_size;
    char *bytes = malloc(size);

    REQUIRE(bytes && fread(bytes, 1, size, file) == size);
    target->run(bytes, size);
    free(bytes);
    fclose(file);
}

static bool can_use(const char *statement, const char *path)
{
    char text[2 * PATH_MAX];

    snprintf(text, sizeof text, "%s \"%s\"", statement, path);

    struct fbs_scene *scene = parse_confined(text, strlen(text));
    bool accepted = scene != NULL;

    fbs_scene_destroy(scene);
    return accepted;
}

/* A sound file is refused for being outside the folder, unlike its twin within. */
static void check_confinement(const char *statement, const char *twin, const char *content)
{
    char path[] = "/tmp/fbscene-XXXXXX";
    int file = mkstemp(path);

    REQUIRE(file >= 0 && write(file, content, strlen(content)) > 0 && close(file) == 0);

    bool escaped = can_use(statement, path);

    unlink(path);
    REQUIRE(!escaped && can_use(statement, twin));
}

int main(void)
{
    const char *top = getenv("TOP_SRCDIR");

    REQUIRE(top && chdir(top) == 0);
    check_confinement("include", "part.scene", "point 1 1\n");
    check_confinement("image 0 0", "tile.ppm", "P2 1 1 1 1\n");
    for (const struct target *target = targets; target->name; target++) {
        char pattern[PATH_MAX];
        glob_t found;

        snprintf(pattern, sizeof pattern, "tests/fuzz/inputs/%s/*", target->name);
        REQUIRE(glob(pattern, 0, NULL, &found) == 0);
        for (size_t i = 0; i < found.gl_pathc; i++)
            replay(target, found.gl_pathv[i]);
        globfree(&found);
    }
    return 0;
}
