/* Runs each target on its kept inputs, and on seeded mutations of them, with no need of libFuzzer.
 */
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <unistd.h>

#include "fuzz/fuzz.h"
#include "support/random.h"

#define MUTATIONS 1000 /* for each target */

/* It is in the build folder. After a fault, it holds the input. */
#define LATEST_INPUT "tests/fuzz/replay.input"

static int latest_input;

static struct fbs_buffer read_input(const char *path)
{
    FILE *file = fopen(path, "rb");
    struct fbs_buffer input = {0};
    char piece[4096];

    REQUIRE(file);
    do
        REQUIRE(fbs_buffer_add(&input, piece, fread(piece, 1, sizeof piece, file)) == FBS_OK &&
                !ferror(file));
    while (!feof(file));
    fclose(file);
    return input;
}

/* Frees the input. The target gets a block of just its size, so that sanitizers see an overrun. */
static void run(const struct target *target, struct fbs_buffer input)
{
    char *bytes = malloc(input.size + (input.size == 0));

    REQUIRE(bytes && pwrite(latest_input, input.bytes, input.size, 0) == (ssize_t)input.size &&
            ftruncate(latest_input, (off_t)input.size) == 0);
    target->run(memcpy(bytes, input.bytes, input.size), input.size);
    free(bytes);
    free(input.bytes);
}

static void run_mutations(const struct target *target, char *const *paths, int count)
{
    FOR_EACH_SEED (MUTATIONS) {
        struct fbs_buffer input = read_input(paths[random_int(0, count - 1)]);
        struct fbs_buffer other = read_input(paths[random_int(0, count - 1)]);

        mutate(&input, &other);
        free(other.bytes);
        run(target, input);
    }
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
    int build_folder = open(".", O_RDONLY);

    latest_input = open(LATEST_INPUT, O_WRONLY | O_CREAT, 0644);
    REQUIRE(latest_input >= 0 && top && chdir(top) == 0);
    check_confinement("include", "part.scene", "point 1 1\n");
    check_confinement("image 0 0", "tile.ppm", "P2 1 1 1 1\n");
    for (const struct target *target = targets; target->name; target++) {
        char pattern[PATH_MAX];
        glob_t found;

        snprintf(pattern, sizeof pattern, "tests/fuzz/inputs/%s/*", target->name);
        REQUIRE(glob(pattern, 0, NULL, &found) == 0);
        fprintf(stderr, "target %s\n", target->name);
        for (size_t i = 0; i < found.gl_pathc; i++)
            run(target, read_input(found.gl_pathv[i]));
        run_mutations(target, found.gl_pathv, (int)found.gl_pathc);
        globfree(&found);
    }
    REQUIRE(unlinkat(build_folder, LATEST_INPUT, 0) == 0);
    return 0;
}
