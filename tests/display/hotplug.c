/* The reading of the kernel's events, from a socket of our own. */
#include "display/fake.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "display/hotplug.h"

/* Added to the news of our device. */
#define OTHERS 16

/* Blanks in `events` stand for NULs, and bars part them. The display is device 1:3, /dev/null. */
static int hear(const char *events)
{
    struct fbs_device display = {.fd = open("/dev/null", O_RDONLY)};
    int ends[2];

    assert_int_equal(socketpair(AF_UNIX, SOCK_DGRAM, 0, ends), 0);
    while (*events) {
        char event[128];
        size_t size = strcspn(events, "|");

        for (size_t i = 0; i < size; i++)
            event[i] = (char)(events[i] == ' ' ? 0 : events[i]);
        assert_int_equal(write(ends[1], event, size), size);
        events += size + (events[size] == '|');
    }

    enum fbs_hotplug news[2];
    bool has_others = fbs_hotplug_read(
        ends[0], (struct fbs_device *[]){&(struct fbs_device){.fd = -1}, &display}, 2, news);

    close(ends[0]);
    close(ends[1]);
    close(display.fd);
    assert_int_not_equal(news[0], FBS_HOTPLUG_REMOVED);
    return (int)news[1] + OTHERS * has_others;
}

#define OURS " SUBSYSTEM=drm MAJOR=1 MINOR=3"

TEST(test_events)
{
    assert_int_equal(hear(""), FBS_HOTPLUG_NOTHING);
    assert_int_equal(hear("nonsense"), FBS_HOTPLUG_NOTHING);
    assert_int_equal(hear("ACTION=remove SUBSYSTEM=block MAJOR=1 MINOR=3"), FBS_HOTPLUG_NOTHING);
    assert_int_equal(hear("ACTION=add SUBSYSTEM=graphics MAJOR=29 MINOR=0"), OTHERS);
    assert_int_equal(hear("ACTION=remove" OURS "0"), OTHERS);
    assert_int_equal(hear("change@/card0 ACTION=change" OURS), FBS_HOTPLUG_CHANGED);
    assert_int_equal(hear("ACTION=remove" OURS "|ACTION=add" OURS "|ACTION=change" OURS),
                     FBS_HOTPLUG_REMOVED);
}

TEST(test_lost_events_count_as_a_change)
{
    fake.refusal = ENOBUFS;
    fake.failing_call = 1;
    assert_int_equal(hear(""), FBS_HOTPLUG_CHANGED + OTHERS);
}

int run_hotplug_tests(void)
{
    const struct CMUnitTest tests[] = {FAKE_TEST(test_events),
                                       FAKE_TEST(test_lost_events_count_as_a_change)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
