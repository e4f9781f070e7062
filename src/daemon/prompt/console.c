#include "daemon/prompt/console.h"

#include <string.h>

#include "base/memory.h"
#include "daemon/prompt/prompts.h"

struct outcome {
    char *answer;
    bool is_entered;
};

static void on_answer(void *context, const char *answer)
{
    struct outcome *outcome = context;

    outcome->is_entered = answer != NULL;
    if (answer)
        memcpy(outcome->answer, answer, strlen(answer) + 1);
}

/* With this in place, Esc does not cancel. */
static void ignore_key(void *context, const char *key)
{
    (void)context;
    (void)key;
}

static bool has_terminal(const struct fbs_prompts *prompts)
{
    for (size_t i = 0; i < FBS_COUNT(prompts->terminals); i++)
        if (prompts->terminals[i].terminal.is_open)
            return true;
    return false;
}

bool fbs_ask_on_consoles(const char *prompt, bool echo, char answer[FBS_MAX_ANSWER + 1])
{
    struct fbs_poller poller = {0};
    struct fbs_player no_picture = {.seat.vt = &(struct fbs_vt){0}};
    struct fbs_prompts prompts = {.poller = &poller,
                                  .player = &no_picture,
                                  .on_key = ignore_key,
                                  .uses_consoles = true,
                                  .is_text_only = true};
    struct outcome outcome = {0};
    struct fbs_question question = {.on_answer = on_answer, .context = &outcome, .echo = echo};

    outcome.answer = answer;
    if (fbs_prompts_ask(&prompts, &question, prompt) != FBS_OK)
        return false;
    fbs_prompts_sync(&prompts);
    for (size_t i = 0; i < FBS_COUNT(prompts.terminals); i++)
        fbs_terminal_recover(&prompts.terminals[i].terminal);
    while (question.prompts && has_terminal(&prompts) &&
           fbs_poller_dispatch(&poller, FBS_NEVER) == FBS_OK)
        fbs_prompts_sync(&prompts);
    fbs_question_withdraw(&question);
    fbs_prompts_close(&prompts);
    return outcome.is_entered;
}
