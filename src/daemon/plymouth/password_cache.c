#include "daemon/plymouth/password_cache.h"

#include <linux/keyctl.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "daemon/prompt/secret.h"

#define LIFETIME 150L /* seconds; systemd keeps its own for as long */

struct lists {
    char old[FBS_PASSWORD_CACHE_SIZE], new[FBS_PASSWORD_CACHE_SIZE];
};

size_t fbs_password_cache_read(const struct fbs_password_cache *cache,
                               char secret[FBS_PASSWORD_CACHE_SIZE])
{
    long size = cache->key > 0 ? syscall(SYS_keyctl, (long)KEYCTL_READ, cache->key, secret,
                                         (size_t)FBS_PASSWORD_CACHE_SIZE)
                               : 0;

    return size > 0 && size <= FBS_PASSWORD_CACHE_SIZE ? (size_t)size : 0;
}

void fbs_password_cache_add(struct fbs_password_cache *cache, const char *password)
{
    struct lists *lists = *password ? fbs_secret_allocate(sizeof *lists) : NULL;

    if (!lists)
        return;

    const char *end = lists->old + fbs_password_cache_read(cache, lists->old);
    size_t size = strlen(password) + 1;

    memcpy(lists->new, password, size);
    for (const char *at = lists->old; at < end; at += strlen(at) + 1) {
        size_t length = strlen(at) + 1;

        if (strcmp(at, password) != 0 && size + length <= sizeof lists->new) {
            memcpy(lists->new + size, at, length);
            size += length;
        }
    }
    cache->key = syscall(SYS_add_key, "user", "fbscene:passwords", lists->new, size,
                         (long)KEY_SPEC_PROCESS_KEYRING);
    if (cache->key > 0)
        syscall(SYS_keyctl, (long)KEYCTL_SET_TIMEOUT, cache->key, LIFETIME);
    fbs_secret_free(lists, sizeof *lists);
}

void fbs_password_cache_wipe(struct fbs_password_cache *cache)
{
    if (cache->key > 0)
        syscall(SYS_keyctl, (long)KEYCTL_INVALIDATE, cache->key);
    cache->key = 0;
}
