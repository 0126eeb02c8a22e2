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

/* One liblzma. Neither a copy nor a route is ever freed. */
struct copy {
    const void *code; /* Its lzma_code. */
    struct object object;
    void *functions[]; /* Or NULL, for each name. */
};

/* The copy that an object's calls go to. */
struct route {
    const struct route *next;
    const struct copy *copy;
    const char *object;
};

static const struct route *_Atomic routes;

/* The copy that the program started with, which serves all objects; or NULL. */
static const struct copy *_Atomic resident;

static _Noreturn void fail(const char *name, const char *cause)
{
    say(name, " needs liblzma: ", cause);
    _exit(EXIT_NOT_FOUND);
}

static void *checked(void *memory)
{
    if (memory == NULL)
        fail("A call", "out of memory");
    return memory;
}

/* A copy that was first called by a module's destructor goes with that module all the same. */
static bool is_loaded(const struct copy *copy)
{
    const struct object now = vlz_object_at(copy->code);
    return now.name != NULL && now.base == copy->object.base &&
           strcmp(now.name, copy->object.name) == 0;
}

static const struct copy *route_of(const char *object)
{
    for (const struct route *route = routes; route != NULL && object != NULL; route = route->next)
        if (strcmp(route->object, object) == 0 && is_loaded(route->copy))
            return route->copy;
    return NULL;
}

static void add_route(const char *object, const struct copy *copy)
{
    struct route *route = checked(malloc(sizeof *route));
    *route = (struct route){routes, copy, checked(strdup(object))};
    while (!atomic_compare_exchange_weak(&routes, &route->next, route))
        continue;
}

/* The copy whose lzma_code that is, which is kept loaded from now on. NULL if it is none, or ours. */
static const struct copy *copy_with(const void *code)
{
    const struct object object = vlz_object_at(code);
    void *handle = object.name != NULL ? dlopen(object.name, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (handle == NULL || dlsym(handle, "vlz_lzma_mark") != NULL)
        return NULL;
    const struct copy *known = route_of(object.name);
    if (known != NULL)
        return known;
    const size_t count = (size_t)(end_of_names - first_name);
    struct copy *copy = checked(malloc(sizeof *copy + count * sizeof *copy->functions));
    copy->code = code;
    copy->object = (struct object){checked(strdup(object.name)), object.base};
    for (size_t i = 0; i < count; i++)
        copy->functions[i] = dlsym(handle, first_name[i]);
    add_route(object.name, copy);
    return copy;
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

/* That of the last module to bring a liblzma under another name; or NULL. */
static const void *last_bundled_code(void)
{
    const void *last = NULL;
    char *object = NULL;
    for (size_t count = 0; (object = vlz_object_after(count)) != NULL; count++) {
        const void *code = code_of(object);
        const char *owner = vlz_object_at(code).name;
        if (owner != NULL && strstr(owner, "/" LIBLZMA) == NULL && copy_with(code) != NULL)
            last = code;
        free(object);
    }
    return last;
}

static const struct copy *system_copy(const char *name)
{
    void *handle = dlopen(LIBLZMA, RTLD_LAZY | RTLD_LOCAL);
    if (handle == NULL)
        fail(name, dlerror());
    const struct copy *copy = copy_with(dlsym(handle, "lzma_code"));
    if (copy == NULL)
        fail(name, LIBLZMA " is libvlz-lzma itself; preload that under its own name instead");
    return copy;
}

static const struct copy *choose(const char *object, const char *name)
{
    const void *code = code_of(object);
    const struct copy *copy = copy_with(code);
    if (copy == NULL)
        copy = copy_with(dlsym(RTLD_NEXT, "lzma_code"));
    /* A tail call returns to some other object than the one that made it. */
    if (copy == NULL && code == NULL)
        copy = copy_with(last_bundled_code());
    if (copy == NULL)
        copy = system_copy(name);
    (void)dlerror(); /* The program must not find our errors there. */
    add_route(object, copy);
    return copy;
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

static void *function_in(const struct copy *copy, const char *const *name)
{
    return copy != NULL ? copy->functions[name - first_name] : NULL;
}

void *vlz_real_function(const char *const *name, const void *caller, const lzma_stream *held)
{
    void *function = function_in(resident, name);
    if (function == NULL && held != NULL)
        function = function_in(route_of(vlz_object_at(address_in_owner(held)).name), name);
    if (function == NULL) {
        /* Code that was made at run time is in no object. */
        const char *object = vlz_object_at(caller).name;
        object = object != NULL ? object : "";
        const struct copy *copy = route_of(object);
        function = function_in(copy != NULL ? copy : choose(object, *name), name);
    }
    if (function == NULL && (function = function_in(system_copy(*name), name)) == NULL)
        fail(*name, LIBLZMA " has no such function");
    return function;
}

/* Now, since by the first call the program may be on a small stack. */
__attribute__((constructor)) static void find_resident(void)
{
    resident = copy_with(dlsym(RTLD_NEXT, "lzma_code"));
    (void)dlerror();
}
