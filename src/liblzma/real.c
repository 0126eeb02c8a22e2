#include "liblzma/real.h"

#include <dlfcn.h>
#include <stdio.h>
#include <unistd.h>

#define EXIT_NOT_FOUND 127

/* RTLD_NEXT would miss a liblzma that came with a module, as Python's does. The name finds that copy,
 * and the handle, which is never closed, keeps it when the module goes. */
void *vlz_real_function(void *_Atomic *remembered, const char *name)
{
    void *function = atomic_load_explicit(remembered, memory_order_acquire);
    if (function != NULL)
        return function;
    void *library = dlopen("liblzma.so.5", RTLD_NOW | RTLD_LOCAL);
    function = library != NULL ? dlsym(library, name) : NULL;
    if (function == NULL) {
        (void)fprintf(stderr, "libvlz-lzma: %s needs liblzma: %s\n", name, dlerror());
        _exit(EXIT_NOT_FOUND);
    }
    atomic_store_explicit(remembered, function, memory_order_release);
    return function;
}
