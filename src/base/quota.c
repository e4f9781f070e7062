#include "base/quota.h"

enum fbs_status fbs_quota_flush(struct fbs_quota_counter *counter)
{
    int before = atomic_load(&counter->quota->left), after;

    do
        after = counter->pending > before ? -1 : before - (int)counter->pending;
    while (!atomic_compare_exchange_weak(&counter->quota->left, &before, after));
    counter->pending = 0;
    return after < 0 ? fbs_fail(FBS_ERROR_LIMIT, "%s", counter->message) : FBS_OK;
}
