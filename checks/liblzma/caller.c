/* A program of liblzma's, for test_linking.py. It does what its argument names with the .xz data on
 * standard input, and prints each result. */
#include <dlfcn.h>
#include <fcntl.h>
#include <lzma.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static uint8_t in[1 << 20];
static uint8_t out[1 << 20];
static size_t in_size;
static lzma_stream stream = LZMA_STREAM_INIT;
static const char *wanted;

static bool is(const char *name)
{
    return strcmp(wanted, name) == 0;
}

static void show(lzma_ret ret)
{
    printf("%d ", (int)ret);
}

static void give(size_t size, size_t room)
{
    stream.next_in = in;
    stream.avail_in = size;
    stream.next_out = out;
    stream.avail_out = room;
}

static void decode(size_t step)
{
    lzma_ret ret = lzma_stream_decoder(&stream, UINT64_MAX, 0);
    give(0, sizeof out);
    while (ret == LZMA_OK) {
        const size_t left = in_size - stream.total_in;
        stream.avail_in = left < step ? left : step;
        ret = lzma_code(&stream, LZMA_RUN);
    }
    uint64_t consumed;
    uint64_t produced;
    lzma_get_progress(&stream, &consumed, &produced);
    printf("%d %zu %zu ", (int)ret, (size_t)consumed, (size_t)produced);
}

static void encode(void)
{
    show(lzma_easy_encoder(&stream, 0, LZMA_CHECK_CRC32));
    give(in_size, sizeof out);
    show(lzma_code(&stream, LZMA_FINISH));
    printf("%x ", lzma_crc32(out, stream.total_out, 0));
}

/* Returns the status of a child that does this with its copy of the stream. */
static int in_child(bool decodes)
{
    int status = -1;
    if (fork() == 0) {
        alarm(30);
        const bool fails = decodes && lzma_code(&stream, LZMA_RUN) != LZMA_STREAM_END;
        lzma_end(&stream);
        _exit(fails);
    }
    wait(&status);
    return status;
}

/* The file that it opens must stay empty. */
static void be_daemon(void)
{
    show(lzma_stream_decoder(&stream, UINT64_MAX, 0));
    for (int descriptor = 3; descriptor < 64; descriptor++)
        close(descriptor);
    const int own = open("own", O_WRONLY | O_CREAT, 0600);
    give(in_size, sizeof out);
    if (chdir("/") == 0 && in_child(true) == 0)
        show(lzma_code(&stream, LZMA_RUN));
    printf("%ld ", (long)lseek(own, 0, SEEK_END));
}

static void fork_after_threads(void)
{
    const lzma_mt options = {.threads = 2, .memlimit_threading = 1 << 30, .memlimit_stop = 1 << 30};
    show(lzma_stream_decoder_mt(&stream, &options));
    give(in_size, sizeof out);
    show(lzma_code(&stream, LZMA_FINISH));
    printf("%d ", in_child(false));
}

static void break_a_rule(void)
{
    if (!is("stream_is_set_up"))
        show(lzma_stream_decoder(&stream, UINT64_MAX, 0));
    give(in_size, 1);
    if (is("input_kept_after_finish") || is("action_kept_after_finish"))
        show(lzma_code(&stream, LZMA_FINISH));
    if (is("input_kept_after_finish"))
        stream.avail_in--;
    if (is("null_input_has_no_length"))
        stream.next_in = NULL;
    if (is("null_output_has_no_length"))
        stream.next_out = NULL;
    if (is("starts_from_LZMA_STREAM_INIT"))
        stream.reserved_int3 = 1;
    if (is("check_was_just_told"))
        printf("%d ", (int)lzma_get_check(&stream) * 0);
    if (is("position_is_in_buffer") || is("null_buffer_has_no_length"))
        show(lzma_stream_buffer_decode(&(uint64_t){UINT64_MAX}, 0, NULL, NULL,
                                       &(size_t){is("position_is_in_buffer") ? 2 : 0}, 1, out,
                                       &(size_t){0}, 1));
    show(lzma_code(&stream, is("action_is_run_or_finish")    ? LZMA_SYNC_FLUSH
                            : is("action_kept_after_finish") ? LZMA_RUN
                                                             : LZMA_FINISH));
}

int main(int argc, char **argv)
{
    wanted = argc > 1 ? argv[1] : "";
    in_size = fread(in, 1, sizeof in, stdin);
    if (is("decode")) {
        decode(7);
        printf("%s", dlopen("liblzma.so.5", RTLD_NOW | RTLD_NOLOAD) != NULL ? "liblzma" : "alone");
    } else if (is("alternate")) {
        decode(sizeof in);
        show(lzma_filters_update(&stream, (lzma_filter[]){{LZMA_VLI_UNKNOWN, NULL}}));
        encode();
        decode(sizeof in);
        lzma_index *index = NULL;
        show(lzma_index_decoder(&stream, &index, 12345));
        printf("%zu ", (size_t)lzma_memlimit_get(&stream));
        decode(sizeof in);
        show(lzma_easy_encoder(&stream, 99, LZMA_CHECK_CRC32));
    } else if (is("daemon")) {
        be_daemon();
    } else if (is("fork")) {
        fork_after_threads();
    } else {
        break_a_rule();
    }
    lzma_end(&stream);
    return stream.internal != NULL;
}
