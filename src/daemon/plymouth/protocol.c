#include "daemon/plymouth/protocol.h"

#include <string.h>

#define HAS_TEXT 0x02

socklen_t fbs_plymouth_address(struct sockaddr_un *address)
{
    /* It is abstract, and so needs no file system. The name is not padded, and has no final NUL. */
    static const char name[] = "\0/org/freedesktop/plymouthd";

    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    memcpy(address->sun_path, name, sizeof name);
    return offsetof(struct sockaddr_un, sun_path) + sizeof name - 1;
}

int fbs_plymouth_parse(const char *bytes, size_t size, struct fbs_plymouth_request *request)
{
    if (size < 2)
        return 0;
    *request = (struct fbs_plymouth_request){bytes[0], ""};
    if (bytes[1] != HAS_TEXT)
        return bytes[1] == '\0' ? 2 : -1;
    if (size < 3)
        return 0;

    int whole = 3 + (unsigned char)bytes[2];

    if (size < (size_t)whole)
        return 0;
    if (whole == 3 || bytes[whole - 1] != '\0')
        return -1;
    request->text = bytes + 3;
    return whole;
}

size_t fbs_plymouth_encode(char bytes[FBS_PLYMOUTH_MAX_REQUEST], char command, const char *text)
{
    bytes[0] = command;
    bytes[1] = text ? HAS_TEXT : '\0';
    if (!text)
        return 2;

    size_t length = strnlen(text, FBS_PLYMOUTH_MAX_TEXT);

    while (length > 0 && ((unsigned char)text[length] & 0xc0) == 0x80)
        length--;
    bytes[2] = (char)(length + 1);
    memcpy(bytes + 3, text, length);
    bytes[3 + length] = '\0';
    return 4 + length;
}
