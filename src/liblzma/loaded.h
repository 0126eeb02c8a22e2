/* The names of the objects that the dynamic linker has loaded. The program's own may be empty. Neither
 * call waits for a module's constructor, as dladdr would. */
#ifndef VLZ_LIBLZMA_LOADED_H
#define VLZ_LIBLZMA_LOADED_H

#include <stddef.h>
#include <stdint.h>

struct object {
    const char *name; /* It lasts as long as the object. NULL for no object. */
    uintptr_t base;
};

/* The object in which the address lies. */
struct object vlz_object_at(const void *address);

/* A copy of the name of the object that was loaded after so many others, or NULL. */
char *vlz_object_after(size_t count);

#endif
