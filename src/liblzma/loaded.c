#include "liblzma/loaded.h"

#include <pthread.h>
#include <string.h>

// NOLINTBEGIN(performance-no-int-to-ptr): ELF gives each address as a number.

/* The words that start a DT_GNU_HASH table. A Bloom filter, the buckets and the chains follow. */
enum {
    GNU_BUCKET_COUNT,
    GNU_FIRST_HASHED,
    GNU_FILTER_WORDS,
    GNU_HEADER_WORDS = 4,
    SYSV_SYMBOL_COUNT = 1
};

/* glibc adds the base to these addresses in most objects. Other loaders leave them as offsets. */
static const void *table_at(uintptr_t base, uintptr_t address)
{
    return (const void *)(address < base ? base + address : address);
}

static bool holds(const struct dl_phdr_info *info, uintptr_t address)
{
    for (size_t i = 0; i < info->dlpi_phnum; i++) {
        const ElfW(Phdr) *part = &info->dlpi_phdr[i];
        if (part->p_type == PT_LOAD && address - info->dlpi_addr - part->p_vaddr < part->p_memsz)
            return true;
    }
    return false;
}

static struct object read_object(const struct dl_phdr_info *info)
{
    struct object o = {.base = info->dlpi_addr, .is_this_library = holds(info, (uintptr_t)holds)};
    for (size_t i = 0; i < info->dlpi_phnum; i++)
        if (info->dlpi_phdr[i].p_type == PT_DYNAMIC)
            o.dynamic = (const void *)(o.base + info->dlpi_phdr[i].p_vaddr);
    size_t soname = 0; /* The first string is empty. */
    for (const ElfW(Dyn) *entry = o.dynamic; entry != NULL && entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag == DT_SONAME)
            soname = entry->d_un.d_val;
        else if (entry->d_tag == DT_SYMTAB)
            o.symbols = table_at(o.base, entry->d_un.d_ptr);
        else if (entry->d_tag == DT_STRTAB)
            o.strings = table_at(o.base, entry->d_un.d_ptr);
        else if (entry->d_tag == DT_GNU_HASH)
            o.gnu_hash = table_at(o.base, entry->d_un.d_ptr);
        else if (entry->d_tag == DT_HASH)
            o.sysv_hash = table_at(o.base, entry->d_un.d_ptr);
    }
    o.soname = o.strings != NULL ? o.strings + soname : "";
    return o;
}

/* A fork waits until no thread of ours is in dl_iterate_phdr. glibc would leave that call's lock held
 * in the child, which could then neither encode nor load a module. */
static pthread_rwlock_t walking = PTHREAD_RWLOCK_INITIALIZER;

static void before_fork(void)
{
    pthread_rwlock_wrlock(&walking);
}

static void in_parent(void)
{
    pthread_rwlock_unlock(&walking);
}

static void in_child(void)
{
    pthread_rwlock_init(&walking, NULL);
}

__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(before_fork, in_parent, in_child);
}

static void walk(int (*visitor)(struct dl_phdr_info *, size_t, void *), void *opaque)
{
    /* It is refused to another handler of a fork, whose thread has the lock already. */
    const bool is_locked = pthread_rwlock_rdlock(&walking) == 0;
    dl_iterate_phdr(visitor, opaque);
    if (is_locked)
        pthread_rwlock_unlock(&walking);
}

static int count_changes(struct dl_phdr_info *info, size_t size, void *changes)
{
    (void)size;
    *(uint64_t *)changes = info->dlpi_adds + info->dlpi_subs;
    return 1;
}

uint64_t vlz_object_changes(void)
{
    uint64_t changes = 0;
    walk(count_changes, &changes);
    return changes;
}

struct search {
    object_test *test; /* Or NULL, for the object in which the argument lies. */
    const void *argument;
    bool wants_last;
    struct object found;
};

static int visit(struct dl_phdr_info *info, size_t size, void *opaque)
{
    (void)size;
    struct search *search = opaque;
    if (search->test == NULL && !holds(info, (uintptr_t)search->argument))
        return 0;
    const struct object object = read_object(info);
    if (search->test != NULL && !search->test(&object, search->argument))
        return 0;
    search->found = object;
    return !search->wants_last;
}

static struct object find(object_test *test, const void *argument, bool wants_last)
{
    struct search search = {test, argument, wants_last, {0}};
    walk(visit, &search);
    return search.found;
}

struct object vlz_object_at(const void *address)
{
    return address != NULL ? find(NULL, address, false) : (struct object){0};
}

struct object vlz_first_object(object_test *test, const void *argument)
{
    return find(test, argument, false);
}

struct object vlz_last_object(object_test *test, const void *argument)
{
    return find(test, argument, true);
}

/* The symbols that no GNU hash table covers come first. They include all that are undefined. */
static uint32_t unhashed_count(const struct object *o)
{
    if (o->gnu_hash != NULL)
        return o->gnu_hash[GNU_FIRST_HASHED];
    return o->sysv_hash != NULL ? o->sysv_hash[SYSV_SYMBOL_COUNT] : 0;
}

/* Versions are not looked at: each of liblzma's older ones is another name for the same code. */
static void *function_if_named(const struct object *o, uint32_t index, const char *name)
{
    const ElfW(Sym) *symbol = &o->symbols[index];
    const bool is_it = symbol->st_shndx != SHN_UNDEF &&
                       ELF32_ST_TYPE(symbol->st_info) == STT_FUNC &&
                       strcmp(o->strings + symbol->st_name, name) == 0;
    return is_it ? (void *)(o->base + symbol->st_value) : NULL;
}

static void *look_up_by_hash(const struct object *o, const char *name)
{
    const uint32_t *table = o->gnu_hash;
    const uint32_t *buckets =
        table + GNU_HEADER_WORDS + table[GNU_FILTER_WORDS] * (sizeof(ElfW(Addr)) / sizeof *table);
    const uint32_t *chains = buckets + table[GNU_BUCKET_COUNT];
    uint32_t hash = 5381;
    for (const char *c = name; *c != '\0'; c++)
        hash = hash * 33 + (uint8_t)*c;

    /* An empty bucket holds 0, and the lowest bit ends a chain. */
    for (uint32_t index = buckets[hash % table[GNU_BUCKET_COUNT]]; index != 0; index++) {
        void *function = function_if_named(o, index, name);
        if (function != NULL || chains[index - table[GNU_FIRST_HASHED]] % 2 == 1)
            return function;
    }
    return NULL;
}

void *vlz_object_function(const struct object *object, const char *name)
{
    if (object->gnu_hash != NULL)
        return look_up_by_hash(object, name);
    void *function = NULL;
    for (uint32_t i = 1; i < unhashed_count(object) && function == NULL; i++)
        function = function_if_named(object, i, name);
    return function;
}

bool vlz_object_needs(const struct object *object, name_test *test, const void *argument)
{
    for (const ElfW(Dyn) *entry = object->dynamic; entry != NULL && entry->d_tag != DT_NULL;
         entry++)
        if (entry->d_tag == DT_NEEDED && test(object->strings + entry->d_un.d_val, argument))
            return true;
    return false;
}

bool vlz_object_imports(const struct object *object, name_test *test, const void *argument)
{
    for (uint32_t i = 1; i < unhashed_count(object); i++) {
        const ElfW(Sym) *symbol = &object->symbols[i];
        if (symbol->st_shndx == SHN_UNDEF && test(object->strings + symbol->st_name, argument))
            return true;
    }
    return false;
}

// NOLINTEND(performance-no-int-to-ptr)
