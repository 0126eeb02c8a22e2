/* The program and the shared objects that it has loaded, read from their own tables.
 *
 * dlopen, dlsym and dladdr wait for a lock that is held while a module's constructor runs, and that
 * constructor may be waiting for the thread that asks. Nothing here takes that lock, opens a file or
 * needs much stack. */
#ifndef VLZ_LIBLZMA_LOADED_H
#define VLZ_LIBLZMA_LOADED_H

#include <link.h>
#include <stdbool.h>
#include <stdint.h>

/* It is good for as long as the object stays loaded. All zero is one that has and needs nothing. */
struct object {
    uintptr_t base;
    const char *soname;
    bool is_this_library;
    const ElfW(Dyn) * dynamic;
    const ElfW(Sym) * symbols;
    const char *strings;
    const uint32_t *gnu_hash;
    const uint32_t *sysv_hash;
};

typedef bool object_test(const struct object *object, const void *argument);
typedef bool name_test(const char *name, const void *argument);

/* These give all zero if there is none. The order is that of loading. */
struct object vlz_object_at(const void *address);
struct object vlz_first_object(object_test *test, const void *argument);
struct object vlz_last_object(object_test *test, const void *argument);

/* How many objects have been loaded or unloaded so far. */
uint64_t vlz_object_changes(void);

/* The function that it exports under that name, or NULL. */
void *vlz_object_function(const struct object *object, const char *name);

/* Whether it is linked against a library, or uses a symbol from outside, whose name passes. */
bool vlz_object_needs(const struct object *object, name_test *test, const void *argument);
bool vlz_object_imports(const struct object *object, name_test *test, const void *argument);

#endif
