#include "daemon/prompt/secret.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include "base/error.h"

void *fbs_secret_allocate(size_t size)
{
    void *secret = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    if (secret == MAP_FAILED) {
        fbs_out_of_memory();
        return NULL;
    }
    prctl(PR_SET_DUMPABLE, 0);
    madvise(secret, size, MADV_DONTDUMP);
    madvise(secret, size, MADV_WIPEONFORK);
    /* Refusing to ask would stop the boot. */
    if (mlock(secret, size) < 0)
        fbs_warn("cannot lock a passphrase in memory: %s", strerror(errno));
    return secret;
}

void fbs_secret_free(void *secret, size_t size)
{
    if (!secret)
        return;
    explicit_bzero(secret, size);
    munmap(secret, size);
}
