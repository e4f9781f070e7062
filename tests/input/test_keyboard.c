/* Finding the system's layout, and the names, repeats and chords of keys. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "input/keyboard.h"
#include "support/check.h"

enum { UP, DOWN, REPEAT };

static struct fbs_keyboard keyboard;

static int reset(void **state)
{
    static const char *const variables[] = {"XKB_DEFAULT_RULES", "XKB_DEFAULT_MODEL",
                                            "XKB_DEFAULT_LAYOUT", "XKB_DEFAULT_VARIANT",
                                            "XKB_DEFAULT_OPTIONS"};

    (void)state;
    for (size_t i = 0; i < FBS_COUNT(variables); i++)
        unsetenv(variables[i]);
    fbs_keyboard_finish(&keyboard);
    keyboard = (struct fbs_keyboard){0};
    return 0;
}

/* "model/layout/variant/options", from a missing file and two with these contents. */
static const char *layout_of(const char *first, const char *second)
{
    static char text[5 * FBS_LAYOUT_NAME_SIZE];
    char paths[2][32] = {"/tmp/fbscene-layout-XXXXXX", "/tmp/fbscene-layout-XXXXXX"};
    struct fbs_keyboard_layout found;

    for (int i = 0; i < 2; i++) {
        int fd = mkstemp(paths[i]);

        assert_true(dprintf(fd, "%s", i ? second : first) >= 0);
        close(fd);
    }
    fbs_keyboard_layout_find((const char *[]){"", paths[0], paths[1], NULL}, &found);
    unlink(paths[0]);
    unlink(paths[1]);
    snprintf(text, sizeof text, "%s/%s/%s/%s", found.model, found.layout, found.variant,
             found.options);
    return text;
}

TEST(the_layout_comes_from_the_first_file_that_names_one)
{
    char endless[2000] = "XKBLAYOUT=";

    assert_string_equal(layout_of("", ""), "///");
    assert_string_equal(layout_of("# XKBLAYOUT=fr\nXKBMODEL=\"pc105\"\n XKBLAYOUT='de,ru'\r\n"
                                  "XKBVARIANT=neo # ours\nXKBOPTIONS=\"a:b,c:d\"\nXKBLAYOUTS=x",
                                  "XKBLAYOUT=it"),
                        "pc105/de,ru/neo/a:b,c:d");
    assert_string_equal(layout_of("XKBLAYOUT=\"\"", "KEYMAP=uk\nXKBLAYOUT=it"), "/it//");
    assert_string_equal(layout_of("", "KEYMAP=de-latin1"), "/de//");
    assert_string_equal(layout_of("", "KEYMAP=uk"), "/gb//");
    assert_string_equal(layout_of("", "KEYMAP=mac-uk"), "/gb//");
    assert_string_equal(layout_of("", "KEYMAP=et"), "/ee//");
    assert_string_equal(layout_of("", "KEYMAP=azerty"), "/fr//");
    assert_string_equal(layout_of("", "KEYMAP=\"fr_CH-latin1\""), "/ch/fr/");
    memset(endless + 10, 'x', sizeof endless - 11);
    assert_int_equal(strlen(layout_of(endless, "")), 3 + FBS_LAYOUT_NAME_SIZE - 1);
}

TEST(the_environment_overrides_the_files)
{
    const char *file = "XKBMODEL=pc105\nXKBLAYOUT=de\nXKBVARIANT=neo\n";

    setenv("XKB_DEFAULT_LAYOUT", "", 1);
    setenv("XKB_DEFAULT_OPTIONS", "ctrl:nocaps", 1);
    assert_string_equal(layout_of(file, ""), "pc105/de/neo/ctrl:nocaps");
    setenv("XKB_DEFAULT_LAYOUT", "fr", 1);
    assert_string_equal(layout_of(file, ""), "pc105/fr//ctrl:nocaps");
}

static void use_layout(const char *name)
{
    struct fbs_keyboard_layout layout = {0};
    struct xkb_keymap *keymap;

    reset(NULL);
    if (fbs_keymap_create(&layout, &keymap) != FBS_OK) {
        print_message("skipped: %s\n", fbs_error_message());
        assert_non_null(strstr(fbs_error_message(), "xkb"));
        skip();
    }
    fbs_keymap_release(keymap);
    snprintf(layout.layout, sizeof layout.layout, "%s", name);
    assert_ok(fbs_keymap_create(&layout, &keymap));
    assert_ok(fbs_keyboard_use_keymap(&keyboard, keymap));
    fbs_keymap_release(keymap);
}

/* The stroke's name, or "-" if it is none. */
static const char *feed(unsigned code, int value)
{
    static char name[FBS_KEY_NAME_SIZE];

    return fbs_keyboard_feed(&keyboard, code, value, name) ? name : "-";
}

static const char *strike(unsigned code)
{
    static char name[FBS_KEY_NAME_SIZE];

    snprintf(name, sizeof name, "%s", feed(code, DOWN));
    assert_string_equal(feed(code, UP), "-");
    return name;
}

TEST(names_follow_the_layout_and_the_modifiers)
{
    struct xkb_keymap *keymap;

    use_layout("");
    assert_string_equal(strike(KEY_LEFT), "Left");
    assert_string_equal(strike(KEY_ENTER), "Return");
    assert_string_equal(strike(KEY_VOLUMEUP), "XF86AudioRaiseVolume");
    assert_string_equal(strike(BTN_0), "");
    assert_string_equal(strike(KEY_CNT), "-");
    assert_string_equal(strike(KEY_Y), "y");
    assert_string_equal(feed(KEY_LEFTSHIFT, DOWN), "Shift_L");
    assert_string_equal(strike(KEY_1), "exclam");
    feed(KEY_LEFTSHIFT, UP);
    strike(KEY_CAPSLOCK);
    assert_string_equal(strike(KEY_Y), "Y");
    use_layout("de");
    assert_string_equal(strike(KEY_Y), "z");
    feed(KEY_RIGHTALT, DOWN);
    assert_string_equal(strike(KEY_E), "EuroSign");
    assert_int_equal(fbs_keymap_create(&(struct fbs_keyboard_layout){.layout = "nowhere"}, &keymap),
                     FBS_ERROR_UNSUPPORTED);
    assert_non_null(strstr(fbs_error_message(), "\"nowhere\""));
}

TEST(keys_repeat_but_not_modifiers_or_those_found_down)
{
    use_layout("us");
    feed(KEY_A, DOWN);
    assert_string_equal(feed(KEY_A, REPEAT), "a");
    feed(KEY_LEFTSHIFT, DOWN);
    assert_string_equal(feed(KEY_LEFTSHIFT, REPEAT), "-");
    fbs_keyboard_set(&keyboard, KEY_ENTER, true);
    assert_string_equal(feed(KEY_ENTER, REPEAT), "-");
    /* A release that was lost in an overflow. */
    fbs_keyboard_set(&keyboard, KEY_LEFTSHIFT, false);
    fbs_keyboard_set(&keyboard, KEY_LEFTSHIFT, false);
    assert_string_equal(strike(KEY_B), "b");
}

TEST(the_consoles_chords_need_no_layout)
{
    assert_string_equal(strike(KEY_A), "");
    assert_int_equal(fbs_keyboard_wanted_terminal(&keyboard, KEY_F2), 0);
    assert_false(fbs_keyboard_is_interrupt(&keyboard, KEY_C, "c"));
    assert_false(fbs_keyboard_has_modifier(&keyboard));
    feed(KEY_RIGHTALT, DOWN);
    assert_true(fbs_keyboard_has_modifier(&keyboard));
    assert_int_equal(fbs_keyboard_wanted_terminal(&keyboard, KEY_F2), 0);
    feed(KEY_LEFTCTRL, DOWN);
    assert_int_equal(fbs_keyboard_wanted_terminal(&keyboard, KEY_F2), 2);
    assert_true(fbs_keyboard_is_interrupt(&keyboard, KEY_C, ""));
    assert_true(fbs_keyboard_is_interrupt(&keyboard, KEY_C, "Cyrillic_es"));
    assert_true(fbs_keyboard_is_interrupt(&keyboard, KEY_I, "c"));
    assert_false(fbs_keyboard_is_interrupt(&keyboard, KEY_C, "j"));
    feed(KEY_LEFTCTRL, UP);
    feed(KEY_LEFTALT, DOWN);
    assert_int_equal(fbs_keyboard_wanted_terminal(&keyboard, KEY_F10), 10);
    assert_int_equal(fbs_keyboard_wanted_terminal(&keyboard, KEY_F12), 12);
    assert_int_equal(fbs_keyboard_wanted_terminal(&keyboard, KEY_NUMLOCK), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_layout_comes_from_the_first_file_that_names_one, reset),
        cmocka_unit_test_setup(the_environment_overrides_the_files, reset),
        cmocka_unit_test(names_follow_the_layout_and_the_modifiers),
        cmocka_unit_test(keys_repeat_but_not_modifiers_or_those_found_down),
        cmocka_unit_test_setup(the_consoles_chords_need_no_layout, reset),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
