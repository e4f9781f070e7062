/* The event loop, on pipes. That an idle daemon never wakes is tested in clients.py. */
#include <string.h>
#include <unistd.h>

#include "base/poller.h"
#include "support/check.h"

#define PROBES 100

/* A source that logs its name: in lower case for its descriptor, in upper case for its timer. */
struct probe {
    struct fbs_event_source source;
    int ends[2];
    void (*action)(struct probe *probe);
};

static struct fbs_poller poller;
static struct probe probes[PROBES], *const a = probes, *const b = probes + 1, *const c = probes + 2;
static char calls[2 * PROBES];

static void record(struct probe *probe, char first_name)
{
    calls[strlen(calls)] = (char)(first_name + (probe - probes) % 26);
    if (probe->action)
        probe->action(probe);
}

static void on_ready(void *context)
{
    struct probe *probe = context;
    struct pollfd state = {probe->ends[0], POLLIN, 0};
    char byte;

    assert_int_equal(poll(&state, 1, 0), 1);
    assert_int_equal(read(probe->ends[0], &byte, 1), (state.revents & POLLIN) != 0);
    record(probe, 'a');
}

static void on_timer(void *probe)
{
    record(probe, 'A');
}

static void make_ready(struct probe *probe)
{
    assert_int_equal(write(probe->ends[1], "", 1), 1);
}

/* They are called back in the order of their names. */
static int add_probes(void **state)
{
    (void)state;
    for (int i = PROBES; i-- > 0;) {
        struct probe *probe = &probes[i];

        *probe = (struct probe){
            .source = {.on_ready = on_ready, .on_timer = on_timer, .context = probe}};
        assert_int_equal(pipe(probe->ends), 0);
        probe->source.fd = probe->ends[0];
        fbs_poller_add(&poller, &probe->source);
    }
    return 0;
}

static int remove_probes(void **state)
{
    (void)state;
    for (int i = 0; i < PROBES; i++) {
        fbs_poller_remove(&probes[i].source);
        close(probes[i].ends[0]);
        close(probes[i].ends[1]);
    }
    return poller.sources != NULL;
}

static const char *dispatch(int64_t deadline)
{
    memset(calls, 0, sizeof calls);
    assert_ok(fbs_poller_dispatch(&poller, deadline));
    return calls;
}

TEST(descriptors_come_before_timers)
{
    a->source.deadline = 0;
    b->source.deadline = fbs_now() + 3600 * FBS_SECOND;
    make_ready(c);
    make_ready(b);
    assert_string_equal(dispatch(FBS_NEVER), "bcA");
    assert_string_equal(dispatch(0), "");
}

TEST(there_are_no_fixed_slots)
{
    for (int i = 0; i < PROBES; i++)
        make_ready(&probes[i]);
    assert_int_equal(strlen(dispatch(FBS_NEVER)), PROBES);
}

TEST(it_sleeps_until_the_earliest_timer)
{
    b->source.deadline = fbs_now() + 3600 * FBS_SECOND;
    c->source.deadline = fbs_now() + 5 * FBS_MILLISECOND;
    assert_string_equal(dispatch(FBS_NEVER), "C");
    assert_true(c->source.deadline == FBS_NEVER);
}

TEST(a_hang_up_counts_unless_the_source_is_paused)
{
    for (int i = 0; i < 3; i++) {
        close(probes[i].ends[1]);
        probes[i].ends[1] = -1;
    }
    a->source.events = 0;
    b->source.fd = -1;
    assert_string_equal(dispatch(FBS_NEVER), "c");
}

static void remove_self_and_next(struct probe *probe)
{
    for (int i = 0; i < 2; i++) {
        fbs_poller_remove(&probe[i].source);
        /* As if it had been freed. */
        memset(&probe[i].source, 0xff, sizeof probe[i].source);
        probe[i].source.link = NULL;
    }
}

TEST(a_descriptor_may_remove_sources)
{
    a->action = remove_self_and_next;
    for (int i = 0; i < 3; i++) {
        make_ready(&probes[i]);
        probes[i].source.deadline = 0;
    }
    assert_string_equal(dispatch(FBS_NEVER), "acC");
}

TEST(a_timer_may_remove_sources)
{
    a->action = remove_self_and_next;
    a->source.deadline = b->source.deadline = c->source.deadline = 0;
    assert_string_equal(dispatch(FBS_NEVER), "AC");
}

static void add_next_again(struct probe *probe)
{
    fbs_poller_remove(&probe[1].source);
    fbs_poller_add(&poller, &probe[1].source);
}

TEST(a_source_that_a_callback_adds_is_polled_in_the_next_round)
{
    a->action = add_next_again;
    make_ready(a);
    make_ready(b);
    assert_string_equal(dispatch(FBS_NEVER), "a");
    assert_string_equal(dispatch(FBS_NEVER), "b");
}

static void start_timer(struct probe *probe)
{
    probe->source.deadline = 0;
}

TEST(a_timer_runs_once_in_a_round)
{
    a->action = start_timer;
    make_ready(a);
    assert_string_equal(dispatch(FBS_NEVER), "aA");
    assert_string_equal(dispatch(FBS_NEVER), "A");
}

static void start_timer_after_a_call(void *probe)
{
    if (*calls)
        start_timer(probe);
}

TEST(a_timer_is_prepared_again_after_the_descriptors)
{
    a->source.prepare = start_timer_after_a_call;
    assert_string_equal(dispatch(0), "");
    make_ready(b);
    assert_string_equal(dispatch(FBS_NEVER), "bA");
}

static void work_for_long(struct probe *probe)
{
    (void)probe;
    fbs_poller_dispatch_urgent(&poller);
    fbs_poller_dispatch_urgent(&poller);
    calls[strlen(calls)] = '.';
}

TEST(only_urgent_descriptors_interrupt_long_work)
{
    a->action = work_for_long;
    c->source.urgent = true;
    c->source.deadline = 0;
    for (int i = 0; i < 3; i++)
        make_ready(&probes[i]);
    assert_string_equal(dispatch(FBS_NEVER), "ac.bC");
}

int main(void)
{
#define WITH_PROBES(test) cmocka_unit_test_setup_teardown(test, add_probes, remove_probes)
    const struct CMUnitTest tests[] = {
        WITH_PROBES(descriptors_come_before_timers),
        WITH_PROBES(there_are_no_fixed_slots),
        WITH_PROBES(it_sleeps_until_the_earliest_timer),
        WITH_PROBES(a_hang_up_counts_unless_the_source_is_paused),
        WITH_PROBES(a_descriptor_may_remove_sources),
        WITH_PROBES(a_timer_may_remove_sources),
        WITH_PROBES(a_source_that_a_callback_adds_is_polled_in_the_next_round),
        WITH_PROBES(a_timer_runs_once_in_a_round),
        WITH_PROBES(a_timer_is_prepared_again_after_the_descriptors),
        WITH_PROBES(only_urgent_descriptors_interrupt_long_work),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
