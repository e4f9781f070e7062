#include "codec/color_transform.h"

#include "base/library.h"

#ifdef HAVE_LCMS

#include <lcms2.h>

#include "base/color.h"
#include "base/memory.h"

#define cmsCloseProfile FBS_IMPORT(LCMS, cmsCloseProfile)
#define cmsCreateTransform FBS_IMPORT(LCMS, cmsCreateTransform)
#define cmsCreate_sRGBProfile FBS_IMPORT(LCMS, cmsCreate_sRGBProfile)
#define cmsDeleteTransform FBS_IMPORT(LCMS, cmsDeleteTransform)
#define cmsDoTransform FBS_IMPORT(LCMS, cmsDoTransform)
#define cmsOpenProfileFromMem FBS_IMPORT(LCMS, cmsOpenProfileFromMem)

#ifdef FBS_BIG_ENDIAN
#define NATIVE_COLORS TYPE_ARGB_8
#else
#define NATIVE_COLORS TYPE_BGRA_8
#endif

struct fbs_color_transform {
    cmsHTRANSFORM handle;
    enum fbs_color_model model;
    fbs_color grays[256]; /* what each level becomes, without alpha */
};

static cmsHTRANSFORM create_handle(const uint8_t *bytes, size_t size, enum fbs_color_model model)
{
    static const cmsUInt32Number formats[] = {[FBS_MODEL_GRAY] = TYPE_GRAY_8,
                                              [FBS_MODEL_RGB] = NATIVE_COLORS,
                                              [FBS_MODEL_CMYK] = TYPE_CMYK_8};
    cmsHPROFILE from = cmsOpenProfileFromMem(bytes, (cmsUInt32Number)size);
    cmsHPROFILE to = cmsCreate_sRGBProfile();
    cmsHTRANSFORM handle = NULL;

    /* The optimised form of a grey transform is several levels off near black. */
    if (from && to)
        handle = cmsCreateTransform(from, formats[model], to, NATIVE_COLORS, INTENT_PERCEPTUAL,
                                    model == FBS_MODEL_GRAY ? cmsFLAGS_NOOPTIMIZE : 0);
    if (from)
        cmsCloseProfile(from);
    if (to)
        cmsCloseProfile(to);
    return handle;
}

enum fbs_status fbs_color_transform_create(const uint8_t *profile, size_t size,
                                           struct fbs_color_transform **created)
{
    FBS_TRY(fbs_library_load(FBS_LIBRARY_LCMS));

    struct fbs_color_transform *transform = fbs_allocate(1, sizeof *transform);

    if (!transform)
        return FBS_ERROR_MEMORY;
    transform->model = fbs_icc_model(profile, size);
    transform->handle = create_handle(profile, size, transform->model);
    if (!transform->handle) {
        free(transform);
        return fbs_fail(FBS_ERROR_SYNTAX, "it is damaged");
    }
    for (int level = 0; transform->model == FBS_MODEL_GRAY && level < 256; level++)
        cmsDoTransform(transform->handle, &(uint8_t){(uint8_t)level}, &transform->grays[level], 1);
    *created = transform;
    return FBS_OK;
}

void fbs_color_transform_destroy(struct fbs_color_transform *transform)
{
    if (transform)
        cmsDeleteTransform(transform->handle);
    free(transform);
}

void fbs_color_transform_apply(const struct fbs_color_transform *transform, fbs_color *pixels,
                               int count)
{
    if (transform->model == FBS_MODEL_GRAY) {
        for (int i = 0; i < count; i++)
            pixels[i] = (pixels[i] & FBS_OPAQUE) | transform->grays[pixels[i] & 255];
        return;
    }
    /* This never writes the byte of alpha. */
    cmsDoTransform(transform->handle, pixels, pixels, (cmsUInt32Number)count);
    for (int i = 0; transform->model == FBS_MODEL_CMYK && i < count; i++)
        pixels[i] |= FBS_OPAQUE;
}

#else

enum fbs_status fbs_color_transform_create(const uint8_t *profile, size_t size,
                                           struct fbs_color_transform **created)
{
    (void)profile;
    (void)size;
    (void)created;
    return fbs_library_load(FBS_LIBRARY_LCMS);
}

void fbs_color_transform_destroy(struct fbs_color_transform *transform)
{
    (void)transform;
}

void fbs_color_transform_apply(const struct fbs_color_transform *transform, fbs_color *pixels,
                               int count)
{
    (void)transform;
    (void)pixels;
    (void)count;
}

#endif
