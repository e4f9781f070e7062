/* The verbs of the control socket: one table, which the daemon and `fbscene ctl` both read. */
#ifndef FBS_DAEMON_CONTROL_VERBS_H
#define FBS_DAEMON_CONTROL_VERBS_H

#include "daemon/control/protocol.h"
#include "daemon/interaction.h"
#include "daemon/player.h"
#include "daemon/state.h"

enum fbs_access {
    FBS_ACCESS_OWNER, /* root and the daemon's user */
    FBS_ACCESS_GROUP, /* also the members of --socket-group */
};

/* What may happen to a request while the same client's earlier changes wait for their frame. */
enum fbs_batching {
    FBS_BATCH_NONE,  /* it waits for their replies */
    FBS_BATCH_FRAME, /* it runs, and shares the frame */
    FBS_BATCH_MERGE, /* the same, and a run of such requests is one call with all their operands */
};

struct fbs_verb_call {
    struct fbs_player *player;
    enum fbs_state *state;
    const char *const *operands; /* the verb may overwrite their bytes */
    size_t count;
    struct fbs_buffer *results; /* for all that follows "ok", with the newline; or left empty */
    struct fbs_wait *wait;      /* as the last try of this request left it, or zeroed */
    struct fbs_buffer *upload;  /* the JSON that this client has sent so far */
    struct fbs_interaction *interaction;
    bool *reads_events;            /* whether this client does, */
    int readers;                   /* and how many do */
    struct fbs_question *question; /* this client's; while it waits, so does the reply */
};

struct fbs_verb {
    const char *name;
    /* If it makes a new revision of the scene, the reply waits until that is on screen. */
    enum fbs_status (*run)(const struct fbs_verb_call *call);
    enum fbs_access access;
    enum fbs_batching batching;
    size_t least, most;                            /* operands */
    const char *expected;                          /* completes the error "VERB takes ..." */
    const char *usage, *help;                      /* for `ctl --help`; NULL leaves it out */
    enum fbs_status (*check)(const char *operand); /* its form alone; may be NULL */
    /* Bits for what it changes. It waits behind a postponed request that shares one. Or NULL. */
    uint64_t (*find_targets)(const struct fbs_verb_call *call);
};

/* It ends with a zeroed row. */
extern const struct fbs_verb fbs_verbs[];

/*
 * Finds the verb that is the first of at least one word, and checks its operands, and that a client
 * with that access may use it. Errors: ARGUMENT.
 */
enum fbs_status fbs_request_check(const char *const *words, size_t count, enum fbs_access access,
                                  const struct fbs_verb **verb);

#endif
