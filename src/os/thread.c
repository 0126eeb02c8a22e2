#include "os/thread.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __ELF__
#include <link.h>
#endif

#ifndef MAP_STACK
#define MAP_STACK 0
#endif

/* A decoder needs a few KiB; the rest is for what the C library keeps there. */
#ifdef VLZ_SANITIZERS
#define STACK_SIZE ((size_t)2 << 20)
#else
#define STACK_SIZE ((size_t)256 << 10)
#endif

/* A thread's mapping is a guard page, the stack, and a page for this. */
struct os_thread {
    pthread_t id;
    struct os_thread *next;
    uint8_t *mapping;
    size_t size;
};

static size_t stack_size = STACK_SIZE;

#ifdef __ELF__
static int add_storage_of(struct dl_phdr_info *object, size_t size, void *unused)
{
    (void)size;
    (void)unused;
    for (size_t i = 0; i < object->dlpi_phnum; i++)
        if (object->dlpi_phdr[i].p_type == PT_TLS)
            stack_size += object->dlpi_phdr[i].p_memsz + 2 * object->dlpi_phdr[i].p_align;
    return 0;
}
#endif

/* glibc takes the program's thread-local storage out of each stack, however little that leaves. It is
 * counted at the start: the child of a fork could find the lock of dl_iterate_phdr held. */
__attribute__((constructor)) static void size_stacks(void)
{
#ifdef __ELF__
    dl_iterate_phdr(add_storage_of, NULL);
#endif
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    stack_size = (stack_size + page - 1) / page * page;
}

static bool create(pthread_t *id, void *stack, void *(*run)(void *), void *opaque)
{
    pthread_attr_t attributes;
    sigset_t all;
    sigset_t before;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool created = pthread_attr_setstack(&attributes, stack, stack_size) == 0 &&
                         pthread_create(id, &attributes, run, opaque) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return created;
}

struct os_thread *vlz_os_thread_start(struct os_thread *others, void *(*run)(void *), void *opaque)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t size = stack_size + 2 * page;
    /* FreeBSD's MAP_STACK keeps the lowest page as a guard too. */
    uint8_t *mapping =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (mapping == MAP_FAILED)
        return NULL;
    (void)mprotect(mapping, page, PROT_NONE);

    struct os_thread *thread = (void *)(mapping + page + stack_size);
    *thread = (struct os_thread){.next = others, .mapping = mapping, .size = size};
    if (create(&thread->id, mapping + page, run, opaque))
        return thread;
    munmap(mapping, size);
    return NULL;
}

static void end_all(struct os_thread *threads, bool do_exist)
{
    while (threads != NULL) {
        const struct os_thread thread = *threads;
        if (do_exist)
            pthread_join(thread.id, NULL);
        munmap(thread.mapping, thread.size);
        threads = thread.next;
    }
}

void vlz_os_thread_join_all(struct os_thread *threads)
{
    end_all(threads, true);
}

void vlz_os_thread_forget_all(struct os_thread *threads)
{
    end_all(threads, false);
}

static unsigned forks;

static void count_fork(void)
{
    forks++;
}

__attribute__((constructor)) static void watch_forks(void)
{
    (void)pthread_atfork(NULL, NULL, count_fork);
}

unsigned vlz_os_forks(void)
{
    return forks;
}
