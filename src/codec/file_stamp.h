/* What tells one version of a file from another. A zeroed stamp is that of no file. */
#ifndef FBS_CODEC_FILE_STAMP_H
#define FBS_CODEC_FILE_STAMP_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>
#include <time.h>

/* A file's times advance in ticks. A write within so many seconds of the last may not show. */
#define FBS_FILE_TIME_TICK 0.02

struct fbs_file_stamp {
    bool exists;
    uint64_t device, inode, size;
    double modified, changed; /* seconds since 1970: mtime and ctime */
};

static inline double fbs_seconds_of(struct timespec time)
{
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static inline struct fbs_file_stamp fbs_stamp_of(const struct stat *file)
{
    return (struct fbs_file_stamp){true,
                                   file->st_dev,
                                   file->st_ino,
                                   (uint64_t)file->st_size,
                                   fbs_seconds_of(file->st_mtim),
                                   fbs_seconds_of(file->st_ctim)};
}

/* It ignores `changed`, which a new owner, mode or name moves too. */
static inline bool fbs_stamps_match(const struct fbs_file_stamp *a, const struct fbs_file_stamp *b)
{
    return a->exists == b->exists && a->device == b->device && a->inode == b->inode &&
           a->size == b->size && a->modified == b->modified;
}

/* Whether the file could be written now, and keep its stamp. */
static inline bool fbs_stamp_is_recent(const struct fbs_file_stamp *stamp)
{
    struct timespec now = {0};

    clock_gettime(CLOCK_REALTIME, &now);

    double age = fbs_seconds_of(now) - stamp->changed;

    return age > -FBS_FILE_TIME_TICK && age < FBS_FILE_TIME_TICK;
}

#endif
