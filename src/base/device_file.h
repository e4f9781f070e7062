/* The two system calls by which every device is reached. Both give -1 and errno on failure. */
#ifndef FBS_BASE_DEVICE_FILE_H
#define FBS_BASE_DEVICE_FILE_H

/* For reading and writing; never as the controlling terminal, and never waiting. */
int fbs_device_file_open(const char *path);

/* Tries again after a signal. `argument` is a number or a pointer, as the request has it. */
int fbs_device_file_control(int fd, unsigned long request, unsigned long argument);

#define fbs_ioctl(fd, request, argument)                                                           \
    fbs_device_file_control(fd, request, (unsigned long)(argument))

#endif
