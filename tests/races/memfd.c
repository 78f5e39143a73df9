/* ThreadSanitizer does not see memfd_create, and takes its descriptor for the last one that had the
 * same number. It does see open. */
#include <fcntl.h>

int memfd_create(const char *name, unsigned flags) {
    (void)name;
    (void)flags;
    return open("/tmp", O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
}
