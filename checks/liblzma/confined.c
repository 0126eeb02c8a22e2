/* A program that gives liblzma little, for test_confined.py. It decodes the .xz data on standard
 * input as its arguments say, and prints what it saw. */
#define _GNU_SOURCE
#include <lzma.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/filter.h>
#include <linux/seccomp.h>

#ifdef STORAGE
__thread volatile char storage[STORAGE];
#endif

static uint8_t in[1 << 20];
static uint8_t out[8 << 20];
static size_t in_size;
static lzma_stream stream = LZMA_STREAM_INIT;
static const lzma_mt two = {.threads = 2, .memlimit_threading = 1 << 30, .memlimit_stop = 1 << 30};
static lzma_ret ret;

static void finish(void)
{
    stream.next_in = in;
    stream.avail_in = in_size;
    stream.next_out = out;
    stream.avail_out = sizeof out;
    while (ret == LZMA_OK)
        ret = lzma_code(&stream, LZMA_FINISH);
    lzma_end(&stream);
}

static void with_one_thread(void)
{
    ret = lzma_auto_decoder(&stream, UINT64_MAX, LZMA_CONCATENATED);
    finish();
}

static void with_two_threads(void)
{
    ret = lzma_stream_decoder_mt(&stream, &two);
    finish();
}

static void as_one_buffer(void)
{
    ret = lzma_stream_buffer_decode(&(uint64_t){UINT64_MAX}, LZMA_CONCATENATED, NULL, in,
                                    &(size_t){0}, in_size, out, &(size_t){0}, sizeof out);
}

static void with_a_helper(void)
{
    ret = lzma_check_is_supported(LZMA_CHECK_CRC32) ? LZMA_OK : LZMA_PROG_ERROR;
}

enum {
    PAINT = 0xA5
};
static _Alignas(4096) uint8_t stack[256 << 10];
static void (*way)(void);

static void *measure(void *depth)
{
    way();
    size_t untouched = 0;
    while (stack[untouched] == PAINT)
        untouched++;
    *(size_t *)depth = (size_t)((uint8_t *)__builtin_frame_address(0) - (stack + untouched));
    return NULL;
}

static size_t stack_taken(void)
{
    pthread_attr_t attributes;
    pthread_t thread;
    size_t depth = 0;
    memset(stack, PAINT, sizeof stack);
    if (pthread_attr_init(&attributes) != 0 ||
        pthread_attr_setstack(&attributes, stack, sizeof stack) != 0 ||
        pthread_create(&thread, &attributes, measure, &depth) != 0)
        abort();
    pthread_join(thread, NULL);
    return depth;
}

/* From here on, a system call that is not among those numbers kills the process. */
static void allow_only(char **numbers)
{
    struct sock_filter rules[128] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0)};
    unsigned short count = 1;
    for (; *numbers != NULL; numbers++) {
        const uint32_t number = (uint32_t)strtoul(*numbers, NULL, 10);
        rules[count++] = (struct sock_filter)BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, 0, 1);
        rules[count++] = (struct sock_filter)BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW);
    }
    rules[count++] = (struct sock_filter)BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS);
    if (setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) != 0 ||
        prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){count, rules}) != 0)
        exit(77);
}

/* With input at hand and no room, the workers are left waiting. */
static size_t threads_started(int asks)
{
    size_t threads = 0;
    char line[256];
    ret = asks ? lzma_stream_decoder_mt(&stream, &two) : lzma_auto_decoder(&stream, UINT64_MAX, 0);
    stream.next_in = in;
    stream.avail_in = in_size;
    ret = ret == LZMA_OK ? lzma_code(&stream, LZMA_RUN) : ret;
    FILE *status = fopen("/proc/self/status", "r");
    while (status != NULL && fgets(line, sizeof line, status) != NULL)
        if (strncmp(line, "Threads:", 8) == 0)
            threads = strtoul(line + 8, NULL, 10);
    stream.next_out = out;
    stream.avail_out = sizeof out;
    while (ret == LZMA_OK)
        ret = lzma_code(&stream, LZMA_FINISH);
    return threads - 1;
}

int main(int argc, char **argv)
{
    static char text[64];
    setvbuf(stdout, text, _IOFBF, sizeof text);
    in_size = fread(in, 1, sizeof in, stdin);
    const char *name = argc > 2 ? argv[2] : "";
    way = strcmp(name, "one") == 0      ? with_one_thread
          : strcmp(name, "two") == 0    ? with_two_threads
          : strcmp(name, "buffer") == 0 ? as_one_buffer
                                        : with_a_helper;
    size_t figure = 0;
    if (strcmp(argv[1], "stack") == 0) {
        figure = stack_taken();
    } else if (strcmp(argv[1], "workers") == 0) {
        figure = threads_started(way != with_one_thread);
    } else {
        allow_only(argv + 3);
        way();
    }
    printf("%d %zu", (int)ret, figure);
    return 0;
}
