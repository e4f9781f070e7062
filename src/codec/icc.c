#include "codec/icc.h"

#include <string.h>

#include "base/math.h"
#include "codec/input.h"

#define MODEL_OFFSET 16
#define HEADER_SIZE 128
#define TAG_ENTRY_SIZE 12

/* Makers round sRGB differently, and compact profiles approximate its curve. */
#define PRIMARY_TOLERANCE 0.003
#define CURVE_TOLERANCE (1.5 / 255)

struct span {
    const uint8_t *bytes;
    size_t size;
};

/* 0 beyond the end. */
static uint32_t number_at(struct span span, uint64_t offset, int size)
{
    return offset + size <= span.size ? fbs_big_endian(span.bytes + offset, size) : 0;
}

static double fixed_at(struct span span, size_t offset)
{
    return (int32_t)number_at(span, offset, 4) / 65536.0;
}

static bool has_name_at(struct span span, size_t offset, const char name[4])
{
    return offset + 4 <= span.size && memcmp(span.bytes + offset, name, 4) == 0;
}

/* Empty if there is none. */
static struct span find_tag(struct span profile, const char name[4])
{
    uint32_t left = number_at(profile, HEADER_SIZE, 4);

    for (size_t at = HEADER_SIZE + 4; left > 0 && at < profile.size; left--, at += TAG_ENTRY_SIZE) {
        uint64_t offset = number_at(profile, at + 4, 4), size = number_at(profile, at + 8, 4);

        if (has_name_at(profile, at, name) && offset + size <= profile.size)
            return (struct span){profile.bytes + offset, (size_t)size};
    }
    return (struct span){profile.bytes, 0};
}

static double srgb_to_linear(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

/* Takes `value` from 0 up to 1. Gives -1 for the kinds of curve that cannot be sRGB's. */
static double apply_curve(struct span curve, double value)
{
    uint32_t count = number_at(curve, 8, 4), function = number_at(curve, 8, 2);

    if (has_name_at(curve, 0, "curv") && count >= 2) {
        double position = value * (count - 1), part = position - floor(position);
        uint64_t at = 12 + 2 * (uint64_t)position;

        return (number_at(curve, at, 2) * (1 - part) + number_at(curve, at + 2, 2) * part) / 65535;
    }
    if (!has_name_at(curve, 0, "para") || (function != 3 && function != 4))
        return -1;

    /* The letters are those of the ICC's specification. */
    double g = fixed_at(curve, 12), a = fixed_at(curve, 16), b = fixed_at(curve, 20),
           c = fixed_at(curve, 24), d = fixed_at(curve, 28),
           e = function == 4 ? fixed_at(curve, 32) : 0, f = function == 4 ? fixed_at(curve, 36) : 0;

    return value < d ? c * value + f : pow(a * value + b, g) + e;
}

static bool is_srgb_curve(struct span curve)
{
    for (int level = 2; level < 255; level += 12) {
        double value = level / 255.0, linear = apply_curve(curve, value);

        if (!(linear >= srgb_to_linear(value - CURVE_TOLERANCE) &&
              linear <= srgb_to_linear(value + CURVE_TOLERANCE)))
            return false;
    }
    return true;
}

/* The description is in ASCII, or from version 4 in UTF-16. */
static bool is_named_srgb(struct span profile)
{
    struct span name = find_tag(profile, "desc");

    return memmem(name.bytes, name.size, "sRGB", 4) ||
           memmem(name.bytes, name.size, "s\0R\0G\0B", 7);
}

enum fbs_color_model fbs_icc_model(const uint8_t *bytes, size_t size)
{
    struct span profile = {bytes, size};

    if (has_name_at(profile, MODEL_OFFSET, "GRAY"))
        return FBS_MODEL_GRAY;
    if (has_name_at(profile, MODEL_OFFSET, "RGB "))
        return FBS_MODEL_RGB;
    return has_name_at(profile, MODEL_OFFSET, "CMYK") ? FBS_MODEL_CMYK : FBS_MODEL_OTHER;
}

bool fbs_icc_is_srgb(const uint8_t *bytes, size_t size)
{
    /* sRGB's primaries, adapted to D50 as in every profile. */
    static const struct {
        const char *primary, *curve;
        double xyz[3];
    } channels[] = {{"rXYZ", "rTRC", {0.4361, 0.2225, 0.0139}},
                    {"gXYZ", "gTRC", {0.3851, 0.7169, 0.0971}},
                    {"bXYZ", "bTRC", {0.1431, 0.0606, 0.7141}}};
    struct span profile = {bytes, size};
    enum fbs_color_model model = fbs_icc_model(bytes, size);

    if (model != FBS_MODEL_RGB)
        return model == FBS_MODEL_GRAY && is_srgb_curve(find_tag(profile, "kTRC"));
    /* One that is made only of look-up tables has no primaries to compare. */
    if (find_tag(profile, "rXYZ").size == 0)
        return is_named_srgb(profile);
    for (int i = 0; i < 3; i++) {
        struct span primary = find_tag(profile, channels[i].primary);

        for (size_t axis = 0; axis < 3; axis++)
            if (fabs(fixed_at(primary, 8 + 4 * axis) - channels[i].xyz[axis]) > PRIMARY_TOLERANCE)
                return false;
        if (!is_srgb_curve(find_tag(profile, channels[i].curve)))
            return false;
    }
    return true;
}
