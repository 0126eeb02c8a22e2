/* dlopen and dlsym wait for a module's constructor, which may be waiting for liblzma's workers. So
 * they are used once for each calling object, and look up all of a copy's functions. The calls that
 * follow, and all that the copy makes itself, take no lock. */
#include "liblzma/real.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "liblzma/loaded.h"
#include "liblzma/message.h"

#define EXIT_NOT_FOUND 127
#define LIBLZMA "liblzma.so.5"

/* It tells this library from liblzma, under whatever name it is loaded. */
EXPORT extern const char vlz_lzma_mark;
const char vlz_lzma_mark = 0;

extern const char *const first_name[] __asm__("__start_vlz_real_names");
extern const char *const end_of_names[] __asm__("__stop_vlz_real_names");

/* The copy that an object's calls go to: a function, or NULL, for each name. Neither a route nor a
 * copy ever goes away. */
struct route {
    const struct route *next;
    void *const *functions;
    char object[];
};

static const struct route *_Atomic routes;

/* The copy that the program started with, which serves all objects; or NULL. */
static void *const *_Atomic resident;

static _Noreturn void fail(const char *name, const char *cause)
{
    say(name, " needs liblzma: ", cause);
    _exit(EXIT_NOT_FOUND);
}

static void *allocate(size_t size)
{
    void *memory = malloc(size);
    if (memory == NULL)
        fail("A call", "out of memory");
    return memory;
}

static void *const *route_of(const char *object)
{
    for (const struct route *route = routes; route != NULL && object != NULL; route = route->next)
        if (strcmp(route->object, object) == 0)
            return route->functions;
    return NULL;
}

static void add_route(const char *object, void *const *functions)
{
    const size_t size = strlen(object) + 1;
    struct route *route = allocate(sizeof *route + size);
    route->functions = functions;
    memcpy(route->object, object, size);
    route->next = routes;
    while (!atomic_compare_exchange_weak(&routes, &route->next, route))
        continue;
}

/* The copy whose lzma_code that is, which stays loaded from now on. NULL if it is none, or ours. */
static void *const *copy_with(const void *code)
{
    const char *object = code != NULL ? vlz_object_at(code) : NULL;
    void *handle = object != NULL ? dlopen(object, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (handle == NULL || dlsym(handle, "vlz_lzma_mark") != NULL)
        return NULL;
    if (route_of(object) != NULL)
        return route_of(object);
    const size_t count = (size_t)(end_of_names - first_name);
    void **functions = (void **)allocate(count * sizeof *functions);
    for (size_t i = 0; i < count; i++)
        functions[i] = dlsym(handle, first_name[i]);
    add_route(object, functions);
    return functions;
}

/* The lzma_code of an object, or of what it is linked against; or NULL. */
static const void *code_of(const char *object)
{
    void *handle = object[0] != '\0' ? dlopen(object, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (handle == NULL)
        return NULL;
    const void *code = dlsym(handle, "lzma_code");
    dlclose(handle);
    return code;
}

/* A tail call returns to some other object than the one that made it. */
static const void *code_of_last_module(void)
{
    const void *last = NULL;
    char *object = NULL;
    for (size_t count = 0; (object = vlz_object_after(count)) != NULL; count++) {
        const void *code = code_of(object);
        last = code != NULL ? code : last;
        free(object);
    }
    return last;
}

static void *const *system_copy(const char *name)
{
    void *handle = dlopen(LIBLZMA, RTLD_LAZY | RTLD_LOCAL);
    if (handle == NULL)
        fail(name, dlerror());
    void *const *functions = copy_with(dlsym(handle, "lzma_code"));
    if (functions == NULL)
        fail(name, LIBLZMA " is libvlz-lzma itself; preload that under its own name instead");
    return functions;
}

/* In the dynamic linker's order: what is loaded globally, and then what the object brings. */
static void *const *choose(const char *object, const char *name)
{
    void *const *functions = copy_with(dlsym(RTLD_NEXT, "lzma_code"));
    if (functions == NULL) {
        const void *code = code_of(object);
        functions = copy_with(code != NULL ? code : code_of_last_module());
    }
    if (functions == NULL)
        functions = system_copy(name);
    (void)dlerror(); /* The program must not find our errors there. */
    add_route(object, functions);
    return functions;
}

/* Each state of liblzma's has begun so since 5.0. The address is only ever compared. */
static const void *address_in_owner(const lzma_stream *held)
{
    struct {
        void *coder;
        lzma_vli filter;
        const void *initialiser;
    } start;
    memcpy(&start, held->internal, sizeof start);
    return start.initialiser;
}

void *vlz_real_function(const char *const *name, const void *caller, const lzma_stream *held)
{
    void *const *functions = resident;
    if (functions == NULL && held != NULL)
        functions = route_of(vlz_object_at(address_in_owner(held)));
    if (functions == NULL) {
        /* Code that was made at run time is in no object. */
        const char *object = vlz_object_at(caller);
        object = object != NULL ? object : "";
        functions = route_of(object);
        functions = functions != NULL ? functions : choose(object, *name);
    }
    void *function = functions[name - first_name];
    if (function == NULL && (function = system_copy(*name)[name - first_name]) == NULL)
        fail(*name, LIBLZMA " has no such function");
    return function;
}

/* Now, since by the first call the program may be on a small stack. */
__attribute__((constructor)) static void find_resident(void)
{
    resident = copy_with(dlsym(RTLD_NEXT, "lzma_code"));
    (void)dlerror();
}
