#include "scene/compile/target_names.h"

#define MAX_WARNINGS 20

static enum fbs_status note(const struct fbs_parser *parser, struct fbs_names *names,
                            const struct fbs_value *name, uint32_t position)
{
    struct fbs_word word = fbs_word_of(parser->program->strings[(size_t)name->constant]);

    if (!parser->origin->lint || fbs_names_find(names, word))
        return FBS_OK;
    return fbs_names_push(names, word, &(struct fbs_value){.slot = position});
}

enum fbs_status fbs_note_target(struct fbs_parser *parser, const struct fbs_value *name)
{
    parser->targets.any_computed |= name->slot != 0;
    return name->slot ? FBS_OK : note(parser, &parser->targets.given, name, 0);
}

enum fbs_status fbs_note_target_use(struct fbs_parser *parser, const struct fbs_value *name)
{
    /* A string inside an insertion is read from a copy, and has no position. */
    if (name->slot || parser->in_template)
        return FBS_OK;
    return note(parser, &parser->targets.used, name, fbs_position_of(parser, name->at));
}

static void warn(struct fbs_parser *parser, const struct fbs_name *use)
{
    struct fbs_suggestion nearest = {.wrong = use->word};

    fbs_names_suggest(&parser->targets.given, &nearest);
    fbs_set_error("no target is called '%.*s'", FBS_WORD(use->word));
    if (nearest.best.length)
        fbs_set_error("%s (did you mean '%.*s'?)", fbs_error_message(), FBS_WORD(nearest.best));
    fbs_warn_at(&parser->program->sources, &(struct fbs_line_cursor){0}, use->value.slot,
                "tap= names one");
}

void fbs_warn_of_unknown_targets(struct fbs_parser *parser)
{
    struct fbs_target_names *targets = &parser->targets;
    /* A statement that failed may have been the target. */
    int left = targets->any_computed || parser->errors ? 0 : MAX_WARNINGS;

    for (size_t i = 0; i < targets->used.count && left > 0; i++) {
        if (fbs_names_find(&targets->given, targets->used.entries[i].word))
            continue;
        warn(parser, &targets->used.entries[i]);
        left--;
    }
    fbs_names_finish(&targets->given);
    fbs_names_finish(&targets->used);
}
