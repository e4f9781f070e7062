/* A limit on some work, which several threads may draw on at once. */
#ifndef FBS_BASE_BUDGET_H
#define FBS_BASE_BUDGET_H

#include <stdatomic.h>

#include "base/error.h"

/* How much a thread may owe. Paying for each bit of work would have threads fight for one word. */
#define FBS_TAB_CREDIT 65536

struct fbs_budget {
    atomic_int left; /* negative once it is overdrawn */
};

/*
 * What one thread has used and not yet paid. Once every tab is settled, one of them has failed if
 * and only if the total is too much, so the number of threads changes no verdict.
 */
struct fbs_tab {
    struct fbs_budget *budget;
    const char *refusal; /* the message, which names the limit */
    int64_t owed;
};

/* Errors: LIMIT. */
enum fbs_status fbs_tab_settle(struct fbs_tab *tab);

static inline enum fbs_status fbs_tab_add(struct fbs_tab *tab, int64_t amount)
{
    tab->owed += amount;
    return tab->owed < FBS_TAB_CREDIT ? FBS_OK : fbs_tab_settle(tab);
}

#endif
