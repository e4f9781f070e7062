/*
 * The passwords of the last few minutes, with which a second disk opens without a prompt. They are
 * kept in the kernel's keyring, which this process alone can read, and which wipes them when they
 * expire or the process ends. Where there is no keyring, nothing is cached.
 */
#ifndef FBS_DAEMON_PLYMOUTH_PASSWORD_CACHE_H
#define FBS_DAEMON_PLYMOUTH_PASSWORD_CACHE_H

#include <stddef.h>

#define FBS_PASSWORD_CACHE_SIZE 4096

/* Zeroed, it is empty. */
struct fbs_password_cache {
    long key;
};

/* The oldest ones make room for it. */
void fbs_password_cache_add(struct fbs_password_cache *cache, const char *password);

/* Copies the passwords, the latest first and each with its NUL, and gives their size. */
size_t fbs_password_cache_read(const struct fbs_password_cache *cache,
                               char secret[FBS_PASSWORD_CACHE_SIZE]);

void fbs_password_cache_wipe(struct fbs_password_cache *cache);

#endif
