#include "scene/images/store.h"

#include <stdio.h>
#include <string.h>

#include "base/feature.h"
#include "base/memory.h"

/* Room for two of the largest copies. */
#define MAX_IMAGE_BYTES ((size_t)513 * 1024 * 1024)

/* What a name counts as at least, which bounds the number of files to watch. */
#define MIN_IMAGE_BYTES 16384

/* How much may be kept that the latest frame did not use. */
#define SPARE_BYTES ((size_t)32 * 1024 * 1024)

/* So small an image takes a few milliseconds, and is not worth the background. */
#define QUICK_PIXELS (512 * 512)

/* How long a need counts for, in the background; and how long a check of a file does. */
#define GRACE_SECONDS 1

/* A prefiltered copy suits one place. An image that is wanted in more is taken to be moving. */
#define MAX_PREFILTERED 2

#define FRAME_SECONDS (1.0 / 60)

static double read_time(const struct fbs_image_store *store)
{
    return store->background ? store->background->now : store->frame_time;
}

static double find_due_time(const struct fbs_image_store *store)
{
    return read_time(store) + store->ahead;
}

static struct fbs_image_file *file_at(const struct fbs_image_store *store, size_t index)
{
    return (struct fbs_image_file *)store->files.entries[index]->object;
}

/* This also marks the entry as used by the cache's frame. */
static struct fbs_cached *find_entry(struct fbs_image_store *store, const char *path)
{
    return fbs_cache_find(&store->files, path, strlen(path) + 1);
}

static void count_bytes(struct fbs_image_store *store, struct fbs_image_file *file)
{
    size_t bytes = MIN_IMAGE_BYTES + fbs_image_file_bytes(file);
    struct fbs_cached *entry = bytes != file->counted_bytes ? find_entry(store, file->path) : NULL;

    /* If it has shrunk, the unsigned sums wrap round to the right totals. */
    if (entry && entry->object == &file->object)
        fbs_cache_fill(&store->files, entry, entry->object, bytes - file->counted_bytes);
    file->counted_bytes = bytes;
}

static enum fbs_status check_room(const struct fbs_image_store *store, int64_t pixels)
{
    if (store->files.bytes + (size_t)pixels * sizeof(fbs_color) > MAX_IMAGE_BYTES)
        return fbs_fail(FBS_ERROR_LIMIT, "the scene's images are over the limit of 512 MiB");
    return FBS_OK;
}

static void record_failure(struct fbs_image_file *file, enum fbs_status status)
{
    fbs_image_file_fail(file, status);
    /* If it has been written since its size was read, the new version may be sound. */
    file->outdated = file->width > 0 && file->count == 0 && fbs_image_file_has_changed(file);
    if (!file->outdated && (file->count > 0 || file->previous))
        fbs_warn("%s; only what was read before is drawn", fbs_image_file_error(file));
}

static void take_svg(struct fbs_image_store *store, struct fbs_image_file *file,
                     struct fbs_svg *svg)
{
    file->svg = svg;
    count_bytes(store, file);
    if (*fbs_svg_skipped(svg))
        fbs_warn("%s is drawn without: %s", file->path, fbs_svg_skipped(svg));
}

/* Gives the file what the job has made. A failure is left to the caller to record. */
static enum fbs_status take_result(struct fbs_image_store *store, struct fbs_image_job *job)
{
    struct fbs_image_file *file = job->file;
    struct fbs_image_copy copy = {job->decoding.spec, job->decoding.image};

    store->slowest = fbs_fmax(store->slowest, job->seconds);
    file->checked_at = read_time(store);
    if (job->status != FBS_OK)
        return fbs_fail(job->status, "%s", job->error);
    if (job->svg)
        take_svg(store, file, job->svg);
    if (!copy.image)
        return FBS_OK;
    if (check_room(store, fbs_spec_pixels(&copy.spec)) != FBS_OK) {
        fbs_image_release(copy.image);
        return FBS_ERROR_LIMIT;
    }
    if (job->decoding.warning[0] && file->count == 0)
        fbs_warn("%s %s", file->path, job->decoding.warning);
    FBS_TRY(fbs_image_file_add(file, copy, read_time(store)));
    count_bytes(store, file);
    return FBS_OK;
}

/* What the file is not to blame for goes to the caller instead, and can be tried again. */
static enum fbs_status run_job(struct fbs_image_store *store, struct fbs_image_job *job,
                               struct fbs_cancel_check *cancel)
{
    fbs_image_job_run(job, cancel);

    enum fbs_status status = take_result(store, job);

    if (status == FBS_ERROR_MEMORY || status == FBS_ERROR_INTERRUPTED)
        return status;
    if (status != FBS_OK)
        record_failure(job->file, status);
    return FBS_OK;
}

static enum fbs_status decode_now(struct fbs_image_store *store, struct fbs_image_file *file,
                                  const struct fbs_image_spec *spec,
                                  struct fbs_cancel_check *cancel)
{
    struct fbs_image_job job;

    fbs_image_job_init(&job, file, spec);
    return run_job(store, &job, cancel);
}

static enum fbs_status read_size(struct fbs_image_store *store, struct fbs_image_file *file,
                                 struct fbs_cancel_check *cancel)
{
    struct fbs_image_job job;

    fbs_image_job_init(&job, file, &(struct fbs_image_spec){0});
    job.decoding.whole_pixels = store->background ? QUICK_PIXELS : FBS_WHOLE_IMAGE_PIXELS;

    enum fbs_status status = run_job(store, &job, cancel);

    file->outdated = status != FBS_OK;
    file->stamp = job.stamp;
    file->doubtful = (fbs_image_file_has_picture(file) || file->status != FBS_OK) &&
                     fbs_stamp_is_recent(&job.stamp);
    if (status == FBS_OK && file->status == FBS_OK) {
        file->width = job.decoding.width;
        file->height = job.decoding.height;
        file->may_be_animated = job.decoding.may_be_animated;
    }
    return status;
}

static struct fbs_image_request *find_request(struct fbs_image_store *store,
                                              const struct fbs_image_file *file)
{
    for (size_t i = 0; i < store->queued; i++)
        if (store->queue[i].file == file)
            return &store->queue[i];
    return NULL;
}

/* A file is looked at again after a variable is set, and when it comes back into the picture. */
static bool should_reopen(struct fbs_image_store *store, struct fbs_image_file *file)
{
    bool returns = !file->shown && !file->used &&
                   (!store->background || read_time(store) > file->checked_at + GRACE_SECONDS);
    bool due = returns || file->checked_set != store->set_count;

    file->checked_set = store->set_count;
    if (file->outdated || !due || find_request(store, file))
        return file->outdated;
    file->checked_at = read_time(store);
    return (file->status != FBS_OK && file->status != FBS_ERROR_SYNTAX) ||
           fbs_image_file_has_changed(file);
}

/* Adds a version that is yet to be opened, in place of any other. `old` may be NULL. */
static enum fbs_status add_version(struct fbs_image_store *store, const char *path,
                                   struct fbs_image_file *old, struct fbs_image_file **added)
{
    struct fbs_image_file *file = fbs_image_file_create(path);
    struct fbs_cached *entry = find_entry(store, path);

    if (!file)
        return FBS_ERROR_MEMORY;
    file->outdated = true;
    file->checked_set = store->set_count;
    file->shown = old && old->shown;
    if (file->shown)
        file->previous = fbs_image_file_has_picture(old) ? old : old->previous;
    if (file->previous) {
        fbs_object_retain(&file->previous->object);
        file->previous->used = false;
    }
    if (entry)
        fbs_cache_remove(&store->files, entry);
    if (fbs_cache_get(&store->files, file->path, strlen(file->path) + 1, &entry) != FBS_OK) {
        fbs_image_file_release(file);
        return FBS_ERROR_MEMORY;
    }
    fbs_cache_fill(&store->files, entry, &file->object, 0);
    count_bytes(store, file);
    *added = file;
    return FBS_OK;
}

enum fbs_status fbs_image_store_open(struct fbs_image_store *store, const char *path,
                                     struct fbs_cancel_check *cancel, struct fbs_image_file **file)
{
    struct fbs_cached *entry = find_entry(store, path);

    *file = entry ? (struct fbs_image_file *)entry->object : NULL;
    if (!*file || should_reopen(store, *file)) {
        FBS_TRY(add_version(store, path, *file, file));
        FBS_TRY(check_room(store, 0));
        FBS_TRY(read_size(store, *file, cancel));
    }
    (*file)->used = true;
    return FBS_OK;
}

enum fbs_status fbs_image_store_open_animation(struct fbs_image_store *store,
                                               struct fbs_image_file *file,
                                               struct fbs_cancel_check *cancel)
{
    if (file->animation || !file->may_be_animated)
        return FBS_OK;

    enum fbs_status status = fbs_load_animation(file->path, file->stamp, cancel, &file->animation);

    if (file->animation)
        status =
            check_room(store, (int64_t)(fbs_animation_bytes(file->animation) / sizeof(fbs_color)));
    if (status != FBS_OK) {
        fbs_animation_destroy(file->animation);
        file->animation = NULL;
    }
    file->may_be_animated = status == FBS_ERROR_MEMORY || status == FBS_ERROR_INTERRUPTED;
    count_bytes(store, file);
    return status;
}

static void renew(const struct fbs_image_store *store, struct fbs_image_request *request)
{
    request->first_needed_at = fbs_fmin(request->first_needed_at, find_due_time(store));
    request->last_needed_at = fbs_fmax(request->last_needed_at, find_due_time(store));
}

/* Of a file's halves only the largest is queued, since the others can be made from it. */
static enum fbs_status enqueue(struct fbs_image_store *store, struct fbs_image_file *file,
                               const struct fbs_image_spec *spec)
{
    for (size_t i = 0; i < store->queued; i++) {
        struct fbs_image_request *request = &store->queue[i];

        if (request->file != file)
            continue;
        if ((i > 0 || !store->running) && fbs_spec_halves_to(spec, &request->spec))
            request->spec = *spec;
        if (fbs_specs_are_equal(&request->spec, spec) || fbs_spec_halves_to(&request->spec, spec)) {
            renew(store, request);
            return FBS_OK;
        }
    }
    FBS_TRY(FBS_RESERVE(store->queue, store->capacity, store->queued + 1));
    fbs_object_retain(&file->object);
    store->queue[store->queued++] =
        (struct fbs_image_request){file, *spec, find_due_time(store), find_due_time(store)};
    return FBS_OK;
}

static void dequeue(struct fbs_image_store *store, struct fbs_image_request *request)
{
    fbs_image_file_release(request->file);
    *request = store->queue[--store->queued];
}

static struct fbs_image_spec without_prefilter(const struct fbs_image_spec *spec)
{
    return (struct fbs_image_spec){spec->width, spec->height, .exact = spec->exact};
}

static struct fbs_image_spec choose_decoding(const struct fbs_image_store *store,
                                             const struct fbs_image_file *file,
                                             const struct fbs_image_spec *wanted)
{
    int others = file->prefiltered;

    if (!fbs_image_file_is_large(file))
        return (struct fbs_image_spec){file->width, file->height, .exact = true};
    for (size_t i = 0; i < store->queued; i++) {
        const struct fbs_image_request *request = &store->queue[i];

        if (request->file == file && fbs_specs_are_equal(&request->spec, wanted))
            return *wanted;
        others += request->file == file && fbs_spec_is_prefiltered(&request->spec);
    }
    return others < MAX_PREFILTERED ? *wanted : without_prefilter(wanted);
}

static enum fbs_status find_in_memory(struct fbs_image_store *store, struct fbs_image_file *file,
                                      const struct fbs_image_spec *wanted,
                                      struct fbs_image_copy *copy)
{
    struct fbs_image_spec half = without_prefilter(wanted);

    FBS_TRY(fbs_image_file_find(file, wanted, find_due_time(store), copy));
    if (!copy->image && fbs_spec_is_prefiltered(wanted))
        FBS_TRY(fbs_image_file_find(file, &half, find_due_time(store), copy));
    return FBS_OK;
}

enum fbs_status fbs_image_store_find(struct fbs_image_store *store, struct fbs_image_file *file,
                                     const struct fbs_image_spec *wanted,
                                     struct fbs_cancel_check *cancel, struct fbs_image_copy *copy)
{
    FBS_TRY(find_in_memory(store, file, wanted, copy));
    if (copy->image)
        return FBS_OK;

    /* A version that only stands in is not marked as used, and is no longer on disk. */
    bool decodes = file->used && file->status == FBS_OK;
    struct fbs_image_spec spec = choose_decoding(store, file, wanted);

    if (decodes && store->mode == FBS_IMAGES_WAIT) {
        FBS_TRY(decode_now(store, file, &spec, cancel));
        FBS_TRY(find_in_memory(store, file, wanted, copy));
    }
    if (!copy->image)
        fbs_image_file_find_any(file, find_due_time(store), copy);
    if (!decodes || store->mode == FBS_IMAGES_WAIT)
        return FBS_OK;

    enum fbs_image_lack lack = copy->image || file->previous ? FBS_LACK_COPY : FBS_LACK_IMAGE;

    store->lack = lack > store->lack ? lack : store->lack;
    return enqueue(store, file, &spec);
}

enum fbs_status fbs_image_store_verify(struct fbs_image_store *store, struct fbs_image_file *file,
                                       const struct fbs_image_spec *fallback,
                                       struct fbs_cancel_check *cancel)
{
    FBS_NEEDS(IMAGES);

    struct fbs_image_request *request = find_request(store, file);
    struct fbs_image_spec spec = request ? request->spec : choose_decoding(store, file, fallback);

    if (store->mode == FBS_IMAGES_QUEUE)
        return enqueue(store, file, &spec);
    if (!request)
        return decode_now(store, file, &spec, cancel);
    for (; request && file->status == FBS_OK; request = find_request(store, file)) {
        FBS_TRY(decode_now(store, file, &request->spec, cancel));
        dequeue(store, request);
    }
    return FBS_OK;
}

/* What waits for other images, or is for a later picture, must not be dropped meanwhile. */
static void keep_for_later(struct fbs_image_store *store)
{
    for (size_t i = 0; i < store->files.count; i++) {
        struct fbs_image_file *file = file_at(store, i);

        if (file->used && !file->shown)
            file->kept_until = fbs_fmax(file->kept_until, find_due_time(store) + GRACE_SECONDS);
        file->used = false;
    }
}

static void drop_unused(struct fbs_image_store *store)
{
    for (size_t i = 0; i < store->files.count; i++) {
        struct fbs_image_file *file = file_at(store, i);

        file->shown = file->used;
        file->used = false;
        if (file->shown) {
            file->kept_until = 0;
            fbs_image_file_trim(file);
            count_bytes(store, file);
        } else if (store->background && file->kept_until > read_time(store)) {
            find_entry(store, file->path);
        }
        if (!file->shown || fbs_image_file_has_picture(file)) {
            fbs_image_file_release(file->previous);
            file->previous = NULL;
        }
    }
    fbs_cache_end_frame(&store->files, SPARE_BYTES);
    memcpy(store->shown_refusal, store->refusal, sizeof store->refusal);
    store->frame_time += FRAME_SECONDS;
}

void fbs_image_store_end_evaluation(struct fbs_image_store *store, bool drawn)
{
    if (store->mode == FBS_IMAGES_WAIT ||
        (store->mode == FBS_IMAGES_QUEUE && drawn && store->lack == FBS_LACK_NOTHING))
        drop_unused(store);
    else
        keep_for_later(store);
    store->mode = FBS_IMAGES_WAIT;
    store->ahead = 0;
    *store->refusal = '\0';
}

enum fbs_status fbs_image_store_inherit(struct fbs_image_store *store,
                                        const struct fbs_image_store *old)
{
    for (size_t i = 0; i < old->files.count; i++) {
        struct fbs_image_file *file = file_at(old, i), *added;

        if (file->shown && !file->is_constant && !find_entry(store, file->path))
            FBS_TRY(add_version(store, file->path, file, &added));
    }
    return FBS_OK;
}

static void end_job(struct fbs_image_store *store)
{
    fbs_image_job_join(&store->job);
    store->running = false;

    enum fbs_status status = take_result(store, &store->job);

    if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED)
        record_failure(store->job.file, status);
    /* One that was abandoned just before it was needed again stays in the queue. */
    if (status != FBS_ERROR_INTERRUPTED)
        dequeue(store, &store->queue[0]);
}

static void start_most_urgent(struct fbs_image_store *store)
{
    struct fbs_image_request *queue = store->queue;

    for (size_t i = 1; i < store->queued; i++) {
        struct fbs_image_request other = queue[i];

        if (other.first_needed_at < queue->first_needed_at) {
            queue[i] = *queue;
            *queue = other;
        }
    }
    fbs_image_job_init(&store->job, queue->file, &queue->spec);
    fbs_image_job_start(&store->job, store->background->wake_fd);
    store->running = true;
}

void fbs_image_store_poll(struct fbs_image_store *store)
{
    if (!FBS_WITH_IMAGES)
        return;
    if (store->running && atomic_load(&store->job.done))
        end_job(store);
    for (size_t i = store->queued; i-- > 0;) {
        struct fbs_image_request *request = &store->queue[i];

        if (request->file->status == FBS_OK &&
            request->last_needed_at + GRACE_SECONDS > read_time(store))
            continue;
        if (i == 0 && store->running)
            atomic_store(&store->job.abandoned, true);
        else
            dequeue(store, request);
    }
    if (!store->running && store->queued > 0)
        start_most_urgent(store);
}

void fbs_image_store_clear_queue(struct fbs_image_store *store)
{
    if (store->running) {
        atomic_store(&store->job.abandoned, true);
        fbs_image_job_join(&store->job);
        fbs_image_release(store->job.decoding.image);
        store->running = false;
    }
    while (store->queued > 0)
        dequeue(store, store->queue);
}

void fbs_image_store_finish(struct fbs_image_store *store)
{
    fbs_image_store_clear_queue(store);
    free(store->queue);
    fbs_cache_finish(&store->files);
}

void fbs_image_store_note_refusal(struct fbs_image_store *store)
{
    snprintf(store->refusal, sizeof store->refusal, "%s", fbs_error_message());
}

const char *fbs_image_store_error(const struct fbs_image_store *store)
{
    for (size_t i = 0; i < store->files.count; i++)
        if (file_at(store, i)->shown && file_at(store, i)->status != FBS_OK)
            return fbs_image_file_error(file_at(store, i));
    return *store->shown_refusal ? store->shown_refusal : NULL;
}
