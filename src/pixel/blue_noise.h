/* A tile of thresholds for dithering, with little energy at low frequencies and no visible grid. */
#ifndef FBS_PIXEL_BLUE_NOISE_H
#define FBS_PIXEL_BLUE_NOISE_H

#include <stdint.h>

#define FBS_BLUE_NOISE_SIDE 64

/*
 * The tile's rows, in which 0 to 254 are equally common. The first call makes it, the same on every
 * machine. Any thread may call.
 */
const uint8_t *fbs_blue_noise(void);

#endif
