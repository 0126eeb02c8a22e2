#include "cli/spared.h"

#include <search.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "cli/allocate.h"

struct identity {
    uint64_t device, inode;
};

static void *files;

static int compare(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(struct identity));
}

void spared_add(const struct stat *status)
{
    struct identity *identity = allocate(1, sizeof *identity);
    *identity = (struct identity){(uint64_t)status->st_dev, status->st_ino};
    void *const *node = tsearch(identity, &files, compare);
    if (node == NULL)
        out_of_memory();
    if (*node != identity)
        free(identity);
}

bool spared_holds(const char *name)
{
    struct stat status;
    return files != NULL && lstat(name, &status) == 0 &&
           tfind(&(struct identity){(uint64_t)status.st_dev, status.st_ino}, &files, compare) !=
               NULL;
}
