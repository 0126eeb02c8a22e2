/* A module that uses liblzma, for test_modules.py. Its host calls the function that a test names. */
#include <dlfcn.h>
#include <lzma.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define FORKS 100

static uint8_t in[100000];
static uint8_t out[sizeof in];
static lzma_stream stream = LZMA_STREAM_INIT;

static void *encode(void *unused)
{
    const lzma_mt options = {.threads = 2, .block_size = 30000, .check = LZMA_CHECK_CRC32};
    lzma_ret ret = lzma_stream_encoder_mt(&stream, &options);
    stream.next_in = in;
    stream.avail_in = sizeof in;
    stream.next_out = out;
    stream.avail_out = sizeof out;
    while (ret == LZMA_OK)
        ret = lzma_code(&stream, LZMA_FINISH);
    printf("encoded %d %x ", (int)ret, lzma_crc32(out, stream.total_out, 0));
    lzma_end(&stream);
    return unused;
}

/* The dynamic linker holds its lock meanwhile. */
__attribute__((constructor)) static void construct(void)
{
    pthread_t thread;
    const char *wanted = getenv("CONSTRUCTOR");
    if (wanted != NULL && strcmp(wanted, "encodes") == 0)
        encode(NULL);
    else if (wanted != NULL && pthread_create(&thread, NULL, encode, NULL) == 0)
        pthread_join(thread, NULL);
}

__attribute__((destructor)) static void destruct(void)
{
    if (getenv("DESTRUCTOR") != NULL)
        encode(NULL);
}

const char *version(void)
{
    printf("%s", lzma_version_string());
    return " ";
}

/* An optimising compiler makes a jump of this, so liblzma returns straight to the host. */
const char *version_by_tail_call(void)
{
    return lzma_version_string();
}

lzma_stream *start_encoder(void)
{
    return lzma_easy_encoder(&stream, 0, LZMA_CHECK_CRC32) == LZMA_OK ? &stream : NULL;
}

lzma_ret finish(lzma_stream *started)
{
    started->next_out = out;
    started->avail_out = sizeof out;
    return lzma_code(started, LZMA_FINISH);
}

static atomic_bool has_forked;

static void *keep_calling(void *unused)
{
    for (volatile uint32_t sum = 0; !has_forked;)
        sum = lzma_crc32(in, 1, sum);
    return unused;
}

static void *keep_loading(void *unused)
{
    for (void *module; !has_forked && (module = dlopen("./wheel.so", RTLD_LAZY)) != NULL;)
        dlclose(module);
    return unused;
}

static const char *fork_beside(void *(*run)(void *))
{
    pthread_t thread;
    const uint32_t expected = lzma_crc32(in, 1, 0);
    int status = pthread_create(&thread, NULL, run, NULL);
    for (int i = 0; i < FORKS && status == 0; i++) {
        if (fork() == 0) {
            alarm(30);
            _exit(lzma_crc32(in, 1, 0) != expected);
        }
        wait(&status);
    }
    has_forked = 1;
    pthread_join(thread, NULL);
    return status == 0 ? "forked " : "stuck ";
}

const char *fork_while_calling(void)
{
    return fork_beside(keep_calling);
}

const char *fork_while_loading(void)
{
    return fork_beside(keep_loading);
}
