/*
 * The daemon's states and all their transitions; docs/daemon.md draws them. daemon.c has a
 * function for the work of each state. Who has the screen is a separate matter: see seat.h.
 */
#ifndef FBS_DAEMON_STATE_H
#define FBS_DAEMON_STATE_H

#include <stdbool.h>

/* A daemon only ever moves down this list. */
enum fbs_state {
    FBS_STATE_OPENING,   /* opens the display, or waits for one under --wait */
    FBS_STATE_STARTING,  /* takes the terminal, and paints the first frame */
    FBS_STATE_RUNNING,   /* serves requests and paints */
    FBS_STATE_FINISHING, /* takes no more requests, and paints the last frame */
    FBS_STATE_HOLDING,   /* has released the screen, and keeps the picture up for a successor */
    FBS_STATE_EXITING,
};

enum fbs_state_event {
    FBS_EVENT_DONE,      /* the state's work is done, or has run out of time */
    FBS_EVENT_QUIT_KEEP, /* `quit --keep`, or fbsplash's `exit` */
    FBS_EVENT_QUIT,      /* `quit`, psplash's QUIT or a signal; or the frame of --once is up */
};

static inline void fbs_state_advance(enum fbs_state *state, enum fbs_state_event event)
{
    static const enum fbs_state next[][FBS_EVENT_QUIT + 1] = {
        /* After DONE, QUIT_KEEP and QUIT. */
        [FBS_STATE_OPENING] = {FBS_STATE_STARTING, FBS_STATE_EXITING, FBS_STATE_EXITING},
        [FBS_STATE_STARTING] = {FBS_STATE_RUNNING, FBS_STATE_FINISHING, FBS_STATE_EXITING},
        [FBS_STATE_RUNNING] = {FBS_STATE_RUNNING, FBS_STATE_FINISHING, FBS_STATE_EXITING},
        [FBS_STATE_FINISHING] = {FBS_STATE_HOLDING, FBS_STATE_FINISHING, FBS_STATE_EXITING},
        [FBS_STATE_HOLDING] = {FBS_STATE_EXITING, FBS_STATE_HOLDING, FBS_STATE_EXITING},
        [FBS_STATE_EXITING] = {FBS_STATE_EXITING, FBS_STATE_EXITING, FBS_STATE_EXITING},
    };

    *state = next[*state][event];
}

static inline bool fbs_state_takes_requests(enum fbs_state state)
{
    return state <= FBS_STATE_RUNNING;
}

/* Where it does not, work in progress is cancelled. */
static inline bool fbs_state_paints(enum fbs_state state)
{
    return state <= FBS_STATE_FINISHING;
}

#endif
