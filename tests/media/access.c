/* Who may replace a file, and whose it is afterwards. */
#include <grp.h>
#include <sys/stat.h>

#include "media/sample.h"

enum { OWNER = 1001, COLLEAGUE = 1002, GROUP = 1003, OLD_SIZE = 3, NEW_SIZE = 4 };

static char folder[PATH_MAX];

static int enter_folder(void **state)
{
    const char *parent = getenv("TMPDIR");

    (void)state;
    snprintf(folder, sizeof folder, "%s/fbscene-XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(folder) || chmod(folder, 0777) != 0 || chdir(folder) != 0)
        return -1;

    FILE *file = fopen("a.raw", "w");

    return file && fputs("old", file) >= 0 ? fclose(file) : -1;
}

/* This fails if anything else was left there. */
static int remove_folder(void **state)
{
    (void)state;
    return seteuid(getuid()) || chmod(".", 0700) || unlink("a.raw") || chdir("/") || rmdir(folder);
}

static enum fbs_status save(void)
{
    struct fbs_surface *surface;
    uint32_t pixel = 0;

    assert_ok(fbs_surface_wrap(&pixel, sizeof pixel, 1, 1, FBS_FORMAT_XRGB8888, &surface));

    enum fbs_status status = fbs_surface_save(surface, "a.raw");

    fbs_surface_destroy(surface);
    return status;
}

static struct stat saved(void)
{
    struct stat file;

    assert_int_equal(stat("a.raw", &file), 0);
    return file;
}

static void give_up_root(void)
{
    if (geteuid() == 0 && seteuid(COLLEAGUE) != 0)
        skip();
}

TEST(a_read_only_file_survives)
{
    assert_int_equal(chmod("a.raw", 0444), 0);
    give_up_root();
    assert_fails(save(), FBS_ERROR_IO, "cannot write a.raw: Permission denied");
    assert_int_equal(saved().st_size, OLD_SIZE);
}

TEST(a_read_only_folder_is_named)
{
    assert_int_equal(chmod("a.raw", 0666) | chmod(".", 0555), 0);
    give_up_root();
    assert_fails(save(), FBS_ERROR_IO, "its folder takes no new file");
    assert_int_equal(saved().st_size, OLD_SIZE);
}

TEST(root_keeps_the_owner_and_a_member_the_group)
{
    if (chown("a.raw", OWNER, GROUP) != 0 || setgroups(1, (gid_t[]){GROUP}) != 0)
        skip();
    assert_int_equal(chmod("a.raw", 0660), 0);
    assert_ok(save());
    assert_true(saved().st_uid == OWNER && saved().st_gid == GROUP);
    give_up_root();
    assert_ok(save());
    assert_true(saved().st_uid == COLLEAGUE && saved().st_gid == GROUP);
    assert_true((saved().st_mode & 07777) == 0660 && saved().st_size == NEW_SIZE);
}

TEST(what_a_crash_left_is_passed_over)
{
    char name[48];

    snprintf(name, sizeof name, ".fbscene-%ld-0", (long)getpid());
    assert_int_equal(symlink("elsewhere", name), 0);
    assert_ok(save());
    assert_int_equal(saved().st_size, NEW_SIZE);
    assert_int_equal(unlink(name), 0);
}

#define IN_A_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_folder, remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_A_FOLDER(a_read_only_file_survives),
        IN_A_FOLDER(a_read_only_folder_is_named),
        IN_A_FOLDER(root_keeps_the_owner_and_a_member_the_group),
        IN_A_FOLDER(what_a_crash_left_is_passed_over),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
