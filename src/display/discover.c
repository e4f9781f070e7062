/* Finds a display that can be used, or else the most helpful reason why there is none. */
#include <string.h>

#include "base/memory.h"
#include "display/memory.h"

/* In order of preference. */
static const struct fbs_backend *const backends[] = {
#ifdef HAVE_DRM
    &fbs_kms_backend,
#endif
    &fbs_fbdev_backend,
    &fbs_memory_backend,
    &fbs_terminal_backend,
};

struct search {
    struct fbs_display_options options;
    struct fbs_device *found;
    enum fbs_device_error error; /* the most informative so far */
    char reason[FBS_MESSAGE_SIZE];
};

struct device_path {
    char text[32];
};

static struct device_path device_path(const struct fbs_backend *backend, int number)
{
    struct device_path path;

    snprintf(path.text, sizeof path.text, "%s%d", backend->device_prefix, number);
    return path;
}

static enum fbs_status fail_without_kms(void)
{
    return fbs_fail(FBS_ERROR_UNSUPPORTED, "this build has no KMS back end; rebuild with libdrm");
}

enum fbs_status fbs_display_check_backend(const char *name)
{
    for (size_t i = 0; i < FBS_COUNT(backends); i++)
        if (strcmp(name, backends[i]->name) == 0)
            return FBS_OK;
    if (strcmp(name, "kms") == 0)
        return fail_without_kms();
    return fbs_fail(FBS_ERROR_ARGUMENT, "the back ends are auto, terminal, kms, fbdev and memory");
}

static enum fbs_status claim(struct fbs_device *device)
{
    const char *connector = device->options.connector;

    FBS_TRY(fbs_device_resume(device));
    if (device->output_count > 0)
        return FBS_OK;
    return fbs_device_fail_with(
        device, FBS_DEVICE_NO_SCREEN,
        "no screen is connected to %s%s%s; `fbscene info` lists the connectors",
        connector ? connector : "", connector ? " of " : "", device->path);
}

static void try_device(struct search *search, const struct fbs_backend *backend, const char *path)
{
    struct fbs_device *device;

    if (fbs_device_create(backend, path, &search->options, &device) == FBS_OK &&
        claim(device) == FBS_OK) {
        search->found = device;
        return;
    }

    enum fbs_device_error error = device ? device->error : FBS_DEVICE_FAILED;

    if (error > search->error || (search->options.device && error == search->error)) {
        search->error = error;
        snprintf(search->reason, sizeof search->reason, "%s", fbs_error_message());
    }
    /* Opening a card may have made us its master, so nothing that was only probed stays open. */
    fbs_device_close(device);
}

static bool is_wanted(const struct fbs_backend *backend, const struct fbs_display_options *options)
{
    if (options->connector && !backend->has_connectors)
        return false;
    return options->backend ? strcmp(options->backend, backend->name) == 0
                            : backend->device_prefix != NULL;
}

bool fbs_display_wants_memory(const struct fbs_display_options *options)
{
    return fbs_display_wants_terminal(options) ||
           (options->backend && strcmp(options->backend, fbs_memory_backend.name) == 0);
}

static void try_backend(struct search *search, const struct fbs_backend *backend)
{
    /* Another program that holds a card hides that card's framebuffer too. */
    if (search->found || search->error == FBS_DEVICE_BUSY || !is_wanted(backend, &search->options))
        return;
    if (!backend->device_prefix)
        try_device(search, backend, NULL);
    else if (search->options.device)
        try_device(search, backend, search->options.device);
    else /* Numbers have gaps, and change from boot to boot. */
        for (int i = 0; i < backend->device_count && !search->found; i++)
            try_device(search, backend, device_path(backend, i).text);
}

static void honor_environment(struct fbs_display_options *options)
{
    const char *framebuffer = getenv("FRAMEBUFFER");

    if (!options->device && framebuffer && *framebuffer && is_wanted(&fbs_fbdev_backend, options))
        options->device = framebuffer;
}

enum fbs_status fbs_device_open(const struct fbs_display_options *options,
                                struct fbs_device **device)
{
    struct search search = {.options = *options};

    *device = NULL;
    if (options->backend)
        FBS_TRY(fbs_display_check_backend(options->backend));
    if (options->connector && !backends[0]->has_connectors)
        return fail_without_kms();
    if (options->connector && !is_wanted(backends[0], options))
        return fbs_fail(FBS_ERROR_ARGUMENT, "only the kms back end has connectors");
    honor_environment(&search.options);

    for (size_t i = 0; i < FBS_COUNT(backends); i++)
        if (options->persistent && backends[i]->keeps_picture)
            try_backend(&search, backends[i]);
    for (size_t i = 0; i < FBS_COUNT(backends); i++)
        if (!options->persistent || !backends[i]->keeps_picture)
            try_backend(&search, backends[i]);

    *device = search.found;
    if (search.found)
        return FBS_OK;
    if (*search.reason)
        return fbs_fail(FBS_ERROR_DEVICE, "%s", search.reason);
    return fbs_fail(FBS_ERROR_DEVICE,
                    "no %s%sdisplay found; load a graphics driver or pass the device to this "
                    "container, or draw to a file with `fbscene render SCENE -o OUT.png`",
                    options->backend ? options->backend : "", options->backend ? " " : "");
}

static bool takes_every_card(struct fbs_display_options options)
{
    honor_environment(&options);
    return backends[0]->has_connectors && is_wanted(backends[0], &options) && !options.device &&
           !options.connector && !options.persistent;
}

static bool is_open(const char *path, struct fbs_device *const *devices, int count)
{
    for (int i = 0; i < count; i++)
        if (strcmp(path, devices[i]->path) == 0)
            return true;
    return false;
}

bool fbs_device_add_cards(const struct fbs_display_options *options,
                          struct fbs_device *devices[FBS_MAX_DEVICES], int *count,
                          uint64_t *refused)
{
    uint64_t warned = *refused;
    bool may_pass = false;

    if (!takes_every_card(*options))
        return false;
    *refused = 0;
    for (int i = 0; i < backends[0]->device_count && *count < FBS_MAX_DEVICES; i++) {
        struct device_path path = device_path(backends[0], i);
        struct search search = {.options = *options};

        if (is_open(path.text, devices, *count))
            continue;
        try_device(&search, backends[0], path.text);
        if (search.found)
            devices[(*count)++] = search.found;
        if (search.error < FBS_DEVICE_FAILED)
            continue;
        if (!(warned >> i & 1))
            fbs_warn("going on without a card: %s", search.reason);
        *refused |= UINT64_C(1) << i;
        may_pass |= search.error == FBS_DEVICE_DENIED || search.error == FBS_DEVICE_BUSY;
    }
    return may_pass;
}

static bool list_device(const struct fbs_backend *backend, const char *path, FILE *out)
{
    struct fbs_device *device;
    enum fbs_status status =
        fbs_device_create(backend, path, &(struct fbs_display_options){0}, &device);
    bool exists = !device || !fbs_device_is_gone(device);

    if (exists) {
        fprintf(out, "%s (%s)\n", path, backend->name);
        if (status != FBS_OK || backend->describe(device, out) != FBS_OK)
            fprintf(out, "  %s\n", fbs_error_message());
    }
    fbs_device_close(device);
    return exists;
}

int fbs_display_list(FILE *out)
{
    int count = 0;

    for (size_t i = 0; i < FBS_COUNT(backends); i++)
        for (int number = 0; number < backends[i]->device_count; number++)
            count += list_device(backends[i], device_path(backends[i], number).text, out);
    return count;
}
