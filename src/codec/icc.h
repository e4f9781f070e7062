/* Looks into an ICC colour profile without LittleCMS, so that most files never need that. */
#ifndef FBS_CODEC_ICC_H
#define FBS_CODEC_ICC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum fbs_color_model { FBS_MODEL_OTHER, FBS_MODEL_GRAY, FBS_MODEL_RGB, FBS_MODEL_CMYK };

/* Both take any bytes. */
enum fbs_color_model fbs_icc_model(const uint8_t *bytes, size_t size);

/* Whether it is one of the many profiles of sRGB, or of grey on sRGB's curve. */
bool fbs_icc_is_srgb(const uint8_t *bytes, size_t size);

#endif
