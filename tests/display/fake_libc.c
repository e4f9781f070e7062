/* The C library's calls, made countable and fallible. Those of terminals are in fake_console.c. */
#include "display/fake.h"

#include <stdlib.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <unistd.h>

__typeof__(calloc) real_calloc REAL("calloc"), fake_calloc WRAP("calloc");
void *fake_calloc(size_t count, size_t size)
{
    if (fake_fails(FAKE_ALLOCATE, NULL))
        return NULL;
    assert_true(fake.block_count < (int)FBS_COUNT(fake.blocks));
    return fake.blocks[fake.block_count++] = real_calloc(count, size);
}

__typeof__(free) real_free REAL("free"), fake_free WRAP("free");
void fake_free(void *block)
{
    for (int i = 0; i < fake.block_count; i++)
        if (fake.blocks[i] == block)
            fake.blocks[i] = fake.blocks[--fake.block_count];
    real_free(block);
}

/* A static C library comes this way too, for its heap. */
__typeof__(mmap) fake_mmap WRAP("mmap" LARGE);
void *fake_mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
    if (fd >= 0 && fake_fails(FAKE_MMAP, NULL))
        return MAP_FAILED;

    void *mapping = real_mmap(address, size, protection, flags, fd, offset);

    if (fd >= 0 && mapping != MAP_FAILED) {
        assert_true(fake.mapping_count < (int)FBS_COUNT(fake.mappings));
        fake.mappings[fake.mapping_count++] = (struct fake_mapping){mapping, size};
    }
    return mapping;
}

__typeof__(munmap) fake_munmap WRAP("munmap");
int fake_munmap(void *address, size_t size)
{
    for (int i = 0; i < fake.mapping_count; i++)
        if (fake.mappings[i].address == address && fake.mappings[i].size == size)
            fake.mappings[i] = fake.mappings[--fake.mapping_count];
    return real_munmap(address, size);
}

__typeof__(pwrite) real_pwrite REAL("pwrite" LARGE), fake_pwrite WRAP("pwrite" LARGE);
ssize_t fake_pwrite(int fd, const void *bytes, size_t size, off_t offset)
{
    return fake_fails(FAKE_PWRITE, NULL) ? -1 : real_pwrite(fd, bytes, size, offset);
}

__typeof__(flock) real_flock REAL("flock"), fake_flock WRAP("flock");
int fake_flock(int fd, int operation)
{
    return fake_fails(FAKE_FLOCK, NULL) ? -1 : real_flock(fd, operation);
}

int fake_fsync(int fd) WRAP("fsync");
int fake_fsync(int fd)
{
    (void)fd;
    fake.syncs++;
    return fake_fails(FAKE_FSYNC, NULL) ? -1 : 0;
}

/* The socket for the kernel's events is one that nobody can reach. */
__typeof__(socket) real_socket REAL("socket"), fake_socket WRAP("socket");
int fake_socket(int domain, int type, int protocol)
{
    (void)domain, (void)protocol;
    return fake_fails(FAKE_SOCKET, NULL) ? -1 : real_socket(AF_UNIX, type, 0);
}

int fake_bind(int fd, const struct sockaddr *address, socklen_t size) WRAP("bind");
int fake_bind(int fd, const struct sockaddr *address, socklen_t size)
{
    (void)fd, (void)size;
    return fake_fails(FAKE_BIND, address) ? -1 : 0;
}

__typeof__(recv) real_recv REAL("recv"), fake_recv WRAP("recv");
ssize_t fake_recv(int fd, void *bytes, size_t size, int flags)
{
    return fake_fails(FAKE_RECV, NULL) ? -1 : real_recv(fd, bytes, size, flags);
}
