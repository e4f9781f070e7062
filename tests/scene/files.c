/* Scenes in files, and includes. Each test runs in a temporary folder of its own. */
#include <ftw.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support.h"

static int enter_folder(void **state)
{
    char *folder = strdup("/tmp/fbscene-test-XXXXXX");

    *state = folder;
    return !folder || !mkdtemp(folder) || chdir(folder) || mkdir("parts", 0700);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

static int remove_folder(void **state)
{
    int failed = chdir("/") || nftw(*state, remove_entry, 4, FTW_DEPTH | FTW_PHYS);

    free(*state);
    return failed;
}

static void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");

    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

TEST(included_files_are_listed)
{
    struct fbs_scene *scene;

    write_file("main", "include \"parts/a\"");
    write_file("parts/a", "include \"b\"");
    write_file("parts/b", "let side 7");
    assert_ok(fbs_scene_load("main", &scene));
    assert_string_equal(fbs_scene_file(scene, 0), "main");
    assert_string_equal(fbs_scene_file(scene, 2), "parts/b");
    assert_null(fbs_scene_file(scene, 3));
    fbs_scene_destroy(scene);
}

TEST(a_bad_include_has_its_status)
{
    write_file("parts/missing", "include \"gone\"");
    write_file("parts/stray", "}");
    write_file("parts/loop", "include \"loop\"\ninclude \"loop\"");
    write_file("parts/huge", "");
    assert_int_equal(truncate("parts/huge", FBS_MAX_SCENE_BYTES), 0);
    assert_int_equal(mkfifo("parts/pipe", 0600), 0);

    assert_int_equal(try_scene("include \"parts/missing\""), FBS_ERROR_IO);
    assert_int_equal(try_scene("if 1 {\ninclude \"parts/stray\"\n}"), FBS_ERROR_SYNTAX);
    assert_int_equal(try_scene("include \"parts/loop\""), FBS_ERROR_LIMIT);
    assert_int_equal(try_scene("include \"parts/huge\""), FBS_ERROR_LIMIT);
    assert_message_has("256 MiB");
    assert_int_equal(try_scene("include \"parts/pipe\""), FBS_ERROR_IO);
    assert_message_has("not a regular file");
}

TEST(a_tree_of_tiny_includes_reaches_the_limit)
{
    char name[16], line[32];

    write_file("0", "");
    for (int level = 1; level < 10; level++) {
        snprintf(name, sizeof name, "%d", level);
        snprintf(line, sizeof line, "include \"%d\"\n", level - 1);

        char *text = repeated("", line, 20, "");

        write_file(name, text);
        free(text);
    }
    assert_int_equal(try_scene("include \"9\""), FBS_ERROR_LIMIT);
    assert_message_has("256 MiB");
}

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_folder, remove_folder)

int run_file_tests(void)
{
    static const struct CMUnitTest tests[] = {
        IN_FOLDER(included_files_are_listed),
        IN_FOLDER(a_bad_include_has_its_status),
        IN_FOLDER(a_tree_of_tiny_includes_reaches_the_limit),
    };

    return cmocka_run_group_tests_name("files", tests, NULL, NULL);
}
