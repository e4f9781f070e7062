# Prints a binary PPM of `width` x `height`, with slopes, sharp edges and noise, and no symmetry.
BEGIN {
    printf "P6\n%d %d\n255\n", width, height
    for (y = 0; y < height; y++)
        for (x = 0; x < width; x++) {
            seed = (seed * 75 + 74) % 65537
            u = int(x * 224 / width)
            v = int(y * 224 / height)
            ring = int(((u - 70) * (u - 70) + (v - 90) * (v - 90)) / 1500) % 2
            printf "%c%c%c", u + seed % 32, (x + 2 * y) % 97 < 3 ? 255 : v, ring * 200 + seed % 53
        }
}
