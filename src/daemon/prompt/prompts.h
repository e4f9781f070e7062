/*
 * Asks questions one at a time, in the picture and as text, and reads the answers from terminals.
 * An answer lives only in secret memory, and is wiped once its asker has been called back.
 */
#ifndef FBS_DAEMON_PROMPT_PROMPTS_H
#define FBS_DAEMON_PROMPT_PROMPTS_H

#include "daemon/player.h"
#include "daemon/prompt/terminal.h"

#define FBS_MAX_PROMPT 255 /* bytes; a longer one is cut */

/* The asker owns it, and sets the first three. */
struct fbs_question {
    /* If `answer` is NULL, the thread's error says why. It must not ask or withdraw a question. */
    void (*on_answer)(void *context, const char *answer);
    void *context;
    bool echo; /* the answer is no secret, and is shown */

    struct fbs_prompts *prompts; /* while it waits; otherwise NULL */
    struct fbs_question *next;
    char prompt[FBS_MAX_PROMPT + 1];
};

/* Where keys are read outside a prompt. */
enum fbs_key_source {
    FBS_NO_KEYS,
    FBS_KEYS_OF_SCREEN,
    FBS_KEYS_OF_CONSOLES, /* the screen's and the serial ones, as at a prompt */
};

struct fbs_prompt_terminal {
    struct fbs_terminal terminal;
    struct fbs_event_source source;
    struct fbs_prompts *prompts;
    int64_t read_at;
};

/* Set the first two, and zero the rest. It holds nothing while no key is wanted. */
struct fbs_prompts {
    struct fbs_poller *poller;
    struct fbs_player *player;

    /* A boot splash sets these. Without `on_key`, Esc cancels a prompt. */
    void (*on_key)(void *context, const char *key); /* Esc, and each key outside a prompt */
    void *context;
    enum fbs_key_source key_source;
    bool is_text_only;   /* the scene is not to be evaluated */
    bool uses_consoles;  /* the kernel's serial consoles get each prompt too */
    const char *message; /* to show beside a prompt; or NULL */

    bool changed; /* since the prompt was last shown */

    struct fbs_question *first;
    struct fbs_typing *typing;
    struct fbs_prompt_terminal terminals[1 + FBS_MAX_SERIAL_CONSOLES]; /* the screen's is first */
    struct fbs_event_source timer;
    int64_t next_open;              /* when missing terminals are next looked for */
    uint64_t scene_count, revision; /* the player's, when the prompt was last shown */
    enum fbs_key_source opened_for;
    bool was_hung_up; /* a terminal was, as by a getty that has started there */
    bool caps_lock;
    bool view_failed; /* the picture lacks the prompt */
};

static inline bool fbs_prompts_are_open(const struct fbs_prompts *prompts)
{
    return prompts->first != NULL;
}

/* Queues a question, which must not move while it waits. Errors: MEMORY. */
enum fbs_status fbs_prompts_ask(struct fbs_prompts *prompts, struct fbs_question *question,
                                const char *prompt);

/* It does nothing to one that is not waiting. What was typed for it is wiped. */
void fbs_question_withdraw(struct fbs_question *question);

/* Types UTF-8 and control characters at the open prompt, for keys that come from no terminal. */
void fbs_prompts_type(struct fbs_prompts *prompts, const char *bytes);

/* Writes a line on each console that shows text, above any prompt. */
void fbs_prompts_print(struct fbs_prompts *prompts, const char *line, bool on_serial);

/* Before each paint: opens and closes terminals, and shows what has changed. */
void fbs_prompts_sync(struct fbs_prompts *prompts);

/* Gives the terminals back. Questions stay queued, until their askers withdraw them. */
void fbs_prompts_close(struct fbs_prompts *prompts);

#endif
