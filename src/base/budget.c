#include "base/budget.h"

enum fbs_status fbs_tab_settle(struct fbs_tab *tab)
{
    int before = atomic_load(&tab->budget->left), after;

    do
        after = tab->owed > before ? -1 : before - (int)tab->owed;
    while (!atomic_compare_exchange_weak(&tab->budget->left, &before, after));
    tab->owed = 0;
    return after < 0 ? fbs_fail(FBS_ERROR_LIMIT, "%s", tab->refusal) : FBS_OK;
}
