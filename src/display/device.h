/* The two system calls by which every device is reached. Both give -1 and errno on failure. */
#ifndef FBS_DISPLAY_DEVICE_H
#define FBS_DISPLAY_DEVICE_H

/* For reading and writing; never as the controlling terminal, and never waiting. */
int fbs_device_open(const char *path);

/* Tries again after a signal. `argument` is a number or a pointer, as the request has it. */
int fbs_device_control(int fd, unsigned long request, unsigned long argument);

#define fbs_ioctl(fd, request, argument) fbs_device_control(fd, request, (unsigned long)(argument))

#endif
