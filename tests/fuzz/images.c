/* The targets for image files of any type, still and playing, and for what files embed. */
#include "fuzz/fuzz.h"

#include "codec/exif.h"
#include "codec/icc.h"
#include "codec/load.h"
#include "text/sfnt.h"

#define MOST_PIXELS 65536
#define MOST_FRAMES 8

/* 0 if the frame is damaged. */
static uint64_t hash_frame(struct fbs_animation *animation, size_t frame)
{
    struct fbs_image *image;

    if (fbs_animation_render(animation, frame, NULL, &image) != FBS_OK)
        return 0;

    uint64_t hash = image->object.hash;

    fbs_image_release(image);
    return hash;
}

/* A frame is the same whether it is reached by playing, backwards, or by a jump. */
static void play(struct fbs_animation *animation)
{
    uint64_t hashes[MOST_FRAMES];
    size_t count = 0;

    for (double time = 0; count < MOST_FRAMES && time < INFINITY &&
                          fbs_animation_frame_at(animation, time, &time) == count;
         count++)
        hashes[count] = hash_frame(animation, count);
    REQUIRE(count >= 2);
    for (size_t i = count; i-- > 0;)
        REQUIRE(hash_frame(animation, i) == hashes[i]);
    for (size_t i = 0; i < count; i++)
        REQUIRE(hash_frame(animation, i * 3 % count) == hashes[i * 3 % count]);
}

void fuzz_image(const char *bytes, size_t size)
{
    char *copy = terminate(bytes, size);
    FILE *stream = size > 0 ? fmemopen(copy, size, "rb") : NULL;
    struct fbs_decoding decoding = {.whole_pixels = MOST_PIXELS};
    struct fbs_animation *animation;

    if (stream && fbs_decode_stream(stream, &decoding) == FBS_OK && decoding.image) {
        REQUIRE(decoding.image->width == decoding.width);
        REQUIRE(decoding.image->height == decoding.height);
        fbs_image_release(decoding.image);
        rewind(stream);
        if (fbs_animation_read(stream, NULL, &animation) == FBS_OK && animation) {
            play(animation);
            fbs_animation_destroy(animation);
        }
    }
    if (stream)
        fclose(stream);
    free(copy);
}

/* In a whole file, compression and checksums keep most changes from reaching these readers. */
void fuzz_metadata(const char *bytes, size_t size)
{
    const uint8_t *data = (const uint8_t *)bytes;
    int orientation = fbs_exif_orientation(data, size);

    REQUIRE(orientation >= 0 && orientation <= 8);
    REQUIRE(!fbs_icc_is_srgb(data, size) || fbs_icc_model(data, size) != FBS_MODEL_CMYK);
    fbs_sfnt_check(data, size);
}
