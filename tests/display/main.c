#include "display/fake.h"

int main(void)
{
    int failures = run_fbdev_tests();

#ifdef HAVE_DRM
    failures += run_kms_tests();
#endif
    failures += run_hotplug_tests();
    failures += run_seat_tests();
    failures += run_terminal_tests();
    failures += run_fault_tests();
    return failures != 0;
}
