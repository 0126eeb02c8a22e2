#include "liblzma/real.h"

#include <dlfcn.h>

#include "liblzma/calls.h"
#include "liblzma/loaded.h"
#include "liblzma/message.h"

#define EXIT_NOT_FOUND 127
#define LIBLZMA "liblzma.so.5"
#define OUR_NAME "libvlz-lzma"
#define IS_OURSELVES LIBLZMA " is libvlz-lzma itself; preload that under its own name instead"

/* An address in the copy that serves the whole program, or NULL. That copy is never unloaded. */
static const void *_Atomic resident;

static bool equals(const char *name, const void *other)
{
    return strcmp(name, other) == 0;
}

static bool starts_with(const char *name, const void *start)
{
    return strncmp(name, start, strlen(start)) == 0;
}

/* This library under any name, or a second file of it. To call it would never end. */
static bool is_ours(struct object object)
{
    return object.is_this_library || starts_with(object.soname, OUR_NAME);
}

static void *function_of(struct object object, const char *name)
{
    void *function = vlz_object_function(&object, name);
    return function != NULL && !is_ours(object) ? function : NULL;
}

static bool defines(const struct object *object, const void *name)
{
    return function_of(*object, name) != NULL;
}

static bool imports(const struct object *object, const void *name)
{
    return vlz_object_imports(object, equals, name);
}

static bool links_us(const struct object *object, const void *unused)
{
    (void)unused;
    return vlz_object_needs(object, starts_with, OUR_NAME);
}

struct call {
    struct object caller;
    const char *name;
};

static bool serves(const struct object *object, const void *opaque)
{
    const struct call *call = opaque;
    return defines(object, call->name) && vlz_object_needs(&call->caller, equals, object->soname);
}

/* liblzma calls its own functions through us too. */
static void *function_for(struct object caller, const char *name)
{
    void *own = function_of(caller, name);
    const struct call call = {caller, name};
    return own != NULL ? own : function_of(vlz_first_object(serves, &call), name);
}

/* A tail call returns to some other object than the one that made it. */
static void *function_for_unknown_caller(const char *name)
{
    const struct object first = vlz_first_object(defines, name);
    const bool is_alone = first.dynamic == vlz_last_object(defines, name).dynamic;
    void *function = is_alone ? NULL : function_for(vlz_last_object(imports, name), name);
    return function != NULL ? function : function_of(first, name);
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

/* Makes that file the resident copy if it has the function, which is returned. Otherwise dlerror has
 * the cause, unless the file is ours. */
static void *settle_on(const char *file, int flags, const char *name)
{
    void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL | flags);
    void *function = library != NULL ? dlsym(library, name) : NULL;
    if (function == NULL || is_ours(vlz_object_at(function)))
        return NULL;
    resident = function;
    return function;
}

static void *resident_function(struct found *found, const char *name)
{
    void *function = found->resident;
    if (function == NULL && (function = function_of(vlz_object_at(resident), name)) != NULL)
        found->resident = function;
    return function;
}

static void *choose(struct found *found, const char *name, const void *caller, const void *owner)
{
    void *function = function_of(vlz_object_at(owner), name);
    if (function == NULL)
        function = resident_function(found, name);
    if (function == NULL)
        function = function_for(vlz_object_at(caller), name);
    /* What links us in liblzma's place must not borrow a module's, which may go. */
    if (function == NULL && vlz_first_object(links_us, NULL).dynamic == NULL)
        function = function_for_unknown_caller(name);
    if (function != NULL)
        return function;

    function = settle_on(LIBLZMA, 0, name);
    if (function == NULL) {
        const char *cause = dlerror();
        say(name, " needs liblzma: ", cause != NULL ? cause : IS_OURSELVES);
        _exit(EXIT_NOT_FOUND);
    }
    found->resident = function;
    return function;
}

void *vlz_real_function(struct found *found, const char *name, const void *caller,
                        const lzma_stream *held)
{
    const void *owner = held != NULL ? address_in_owner(held) : NULL;
    void *function = found->resident;
    if (owner == NULL && function != NULL)
        return function;
    if (atomic_exchange(&found->is_taken, true))
        return choose(found, name, caller, owner);

    const void *clue = owner != NULL ? owner : caller;
    const uint64_t changes = vlz_object_changes();
    if (found->clue != clue || found->changes != changes)
        found->function = choose(found, name, caller, owner);
    found->clue = clue;
    found->changes = changes;
    function = found->function;
    found->is_taken = false;
    return function;
}

static bool is_among(const char *name, const char *const *names)
{
    while (*names != NULL && !equals(name, *names))
        names++;
    return *names != NULL;
}

static bool is_forwarded(const char *name, const void *unused)
{
#define NAME(decoder, ...) "lzma_" #decoder,
    static const char *const decoders[] = {COMPAT_DECODERS(NAME) COMPAT_BUFFER_DECODERS(NAME) NULL};
    static const char *const on_streams[] = {"lzma_code",
                                             "lzma_end",
                                             "lzma_get_check",
                                             "lzma_get_progress",
                                             "lzma_memusage",
                                             "lzma_memlimit_get",
                                             "lzma_memlimit_set",
                                             "lzma_filters_update",
                                             NULL};
    (void)unused;
    return starts_with(name, "lzma_") && !is_among(name, decoders) && !is_among(name, on_streams);
}

static bool will_forward(const struct object *object, const void *unused)
{
    return links_us(object, unused) && vlz_object_imports(object, is_forwarded, NULL);
}

/* Now, when the dynamic linker would load liblzma. By the first call the program may be in a
 * sandbox, or on a small stack. A failure is told by that call, if it ever comes. */
__attribute__((constructor)) static void find_resident(void)
{
    Dl_info next;
    const void *code = dlsym(RTLD_NEXT, "lzma_code");
    if (code != NULL && dladdr(code, &next) != 0)
        settle_on(next.dli_fname, RTLD_NOLOAD, "lzma_code");
    else if (vlz_first_object(will_forward, NULL).dynamic != NULL)
        settle_on(LIBLZMA, 0, "lzma_code");
    (void)dlerror(); /* The program must not find our error there. */
}
