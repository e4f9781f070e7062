/* What keys do to the line of a prompt, and the prompt as text on a pseudo-terminal. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "daemon/prompt/terminal.h"
#include "support/check.h"

static struct fbs_typed_line line;

static enum fbs_line_result type(const char *keys, bool is_virtual)
{
    enum fbs_escape_state state = FBS_OUTSIDE_SEQUENCE;
    enum fbs_line_result result = FBS_LINE_OPEN;

    for (; *keys && result == FBS_LINE_OPEN; keys++)
        if (fbs_is_plain_key(&state, keys[0], keys[1], is_virtual))
            result = fbs_line_type(&line, *keys);
    return result;
}

TEST(keys_edit_the_line)
{
    static const struct {
        const char *keys, *text;
        size_t count;
        enum fbs_line_result result;
    } rows[] = {
        {"a b\tc\n", "a b\tc", 5, FBS_LINE_ENTERED},
        {"\r", "", 0, FBS_LINE_ENTERED},
        {"ü€𝄞", "ü€𝄞", 3, FBS_LINE_OPEN},
        {"aü€𝄞\177\b", "aü", 2, FBS_LINE_OPEN},
        {"\177\177x", "x", 1, FBS_LINE_OPEN},
        {"old\025new", "new", 3, FBS_LINE_OPEN},
        {"a\004\001b", "ab", 2, FBS_LINE_OPEN},
        {"\004", "", 0, FBS_LINE_CANCELLED},
        {"\003", "", 0, FBS_LINE_CANCELLED},
        {"a\033[Db\033[[Ac\033[15~d\033[1;5Ce", "abcde", 5, FBS_LINE_OPEN},
        {"a\033[1\n", "a", 1, FBS_LINE_ENTERED},
        {"\033x", "x", 1, FBS_LINE_OPEN},
    };

    for (size_t i = 0; i < 2 * FBS_COUNT(rows); i++) {
        fbs_line_wipe(&line);
        assert_int_equal(type(rows[i / 2].keys, i % 2), rows[i / 2].result);
        assert_string_equal(line.text, rows[i / 2].text);
        assert_int_equal(fbs_line_count_characters(&line), rows[i / 2].count);
    }
}

TEST(a_full_line_ends_between_characters)
{
    fbs_line_wipe(&line);
    for (int i = 0; i < 1023; i++)
        type("a", true);
    type("üb", true);
    assert_int_equal(strlen(line.text), 1023);
    type("\bbcd", true);
    assert_int_equal(strlen(line.text), 1024);
    assert_string_equal(line.text + 1021, "abc");
}

TEST(a_text_prompt_echoes_stars_and_restores_the_terminal)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);

    if (master < 0)
        skip();
    assert_int_equal(unlockpt(master), 0);

    static const char wanted[] = "Disk: ***\b \b\b \b\r\n";
    char seen[sizeof wanted] = "";
    int other = open(ptsname(master), O_RDWR | O_NOCTTY);
    struct fbs_terminal terminal = {0};
    struct fbs_vt none = {0};
    struct termios mode;

    fbs_line_wipe(&line);
    fbs_terminal_open(&terminal, dup(other), 0, &none);
    assert_int_equal(tcgetattr(other, &mode), 0);
    assert_int_equal(mode.c_lflag & (ECHO | ICANON | ISIG), 0);
    type("süß", false);
    fbs_terminal_show_prompt(&terminal, "Disk:", &line, false);
    type("\b\b", false);
    fbs_terminal_show_prompt(&terminal, "Disk:", &line, false);
    fbs_terminal_close(&terminal, &none);
    for (size_t i = 0; i < strlen(wanted); i++)
        assert_int_equal(read(master, seen + i, 1), 1);
    assert_string_equal(seen, wanted);
    assert_int_equal(tcgetattr(other, &mode), 0);
    assert_int_equal(mode.c_lflag & (ECHO | ICANON | ISIG), ECHO | ICANON | ISIG);
    close(other);
    close(master);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_edit_the_line),
        cmocka_unit_test(a_full_line_ends_between_characters),
        cmocka_unit_test(a_text_prompt_echoes_stars_and_restores_the_terminal),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
