#include "hunt/library.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hunt/util.h"
#include "vlz.h"

static char *resolve(const char *path)
{
    char *resolved = realpath(path, NULL);
    if (resolved == NULL)
        fatal("%s: %s", path, strerror(errno));
    return resolved;
}

void *library_symbol(const struct library *library, const char *symbol, const char *explanation)
{
    void *address = dlsym(library->handle, symbol);
    if (address == NULL)
        fatal("%s has no %s: %s", library->path, symbol, explanation);
    return address;
}

/* dlsym also searches what the object depends on, such as the system's own copy. */
static const char *holder_of(const void *address)
{
    Dl_info info;
    return address != NULL && dladdr(address, &info) != 0 ? info.dli_fname : "";
}

void library_load(struct library *library, const char *path, const char *symbol)
{
    library->path = resolve(path);
    sanitizers_inspect(&library->instrumentation, library->path);
    sanitizers_load_runtime(&library->instrumentation, library->path);
    library->handle = dlopen(library->path, RTLD_NOW);
    if (library->handle == NULL)
        fatal("cannot load %s", dlerror());
    library->inside = dlsym(library->handle, symbol);
    char *holder = realpath(holder_of(library->inside), NULL);
    if (holder == NULL || strcmp(holder, library->path) != 0)
        fatal("%s does not define %s", library->path, symbol);
    free(holder);
}

void library_find(struct library *library, const char *name, const char *symbol)
{
    library->handle = dlopen(name, RTLD_NOW);
    if (library->handle == NULL)
        fatal("cannot load %s: %s; try --library=PATH", name, dlerror());
    library->inside = dlsym(library->handle, symbol);
    if (library->inside == NULL)
        fatal("%s does not define %s", name, symbol);
    library->path = resolve(holder_of(library->inside));
    sanitizers_inspect(&library->instrumentation, library->path);
}

const struct library *library_of_program(void)
{
    static struct library program;
    if (program.path != NULL)
        return &program;
    program.inside = vlz_version();
    program.path = realpath(OWN_PROGRAM, NULL);
    if (program.path == NULL)
        program.path = printed("vlzhunt");
#ifdef VLZ_SANITIZERS
    snprintf(program.instrumentation.names, sizeof program.instrumentation.names, VLZ_SANITIZERS);
#endif
#ifdef VLZ_CONTRACTS
    program.instrumentation.has_contracts = true;
#endif
#ifdef __clang__
    program.instrumentation.clang_version = __clang_major__;
#endif
    return &program;
}
