/* Memory for passphrases: locked against swapping, left out of core dumps, and wiped when freed. */
#ifndef FBS_DAEMON_PROMPT_SECRET_H
#define FBS_DAEMON_PROMPT_SECRET_H

#include <stddef.h>

/* The longest answer to a prompt, in bytes. cryptsetup takes 512 from a terminal. */
#define FBS_MAX_ANSWER 1024

/*
 * Zeroed bytes, or NULL with the error message set. A child process sees only zeros there. From the
 * first call on the process dumps no core, since its registers may hold a part of the secret.
 */
void *fbs_secret_allocate(size_t size);

/* `secret` may be NULL. */
void fbs_secret_free(void *secret, size_t size);

#endif
