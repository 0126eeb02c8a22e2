/* Decodes standard input in calls of chosen sizes, so that a trace can be taken at them. Each thread
 * does the same with its own decoder. The first writes the output, and gives the exit status: its
 * last vlz_status.
 *
 * usage: drive THREADS INPUT_STEP OUTPUT_STEP [OPTION VALUE]...   (vlz_option, by number)
 *
 * The variable PRESET holds a preset dictionary. */
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "vlz.h"

#define BUFFER_SIZE (1 << 20)
#define THREADS_MAX 4

struct job {
    pthread_t thread;
    vlz_decoder *decoder;
    vlz_status status;
    uint8_t target[BUFFER_SIZE];
};

static struct job jobs[THREADS_MAX];
static uint8_t source[BUFFER_SIZE];
static size_t source_size;
static size_t input_step;
static size_t output_step;

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void *decode(void *argument)
{
    struct job *job = argument;
    vlz_input input = {source, 0, 0};
    while (job->status == VLZ_OK) {
        vlz_output output = {job->target, output_step, 0};
        input.size = smaller(input.pos + input_step, source_size);
        job->status = vlz_decode(job->decoder, &input, &output,
                                 input.size == source_size ? VLZ_FINISH : VLZ_RUN);
        require(job != &jobs[0] || fwrite(job->target, 1, output.pos, stdout) == output.pos);
    }
    return NULL;
}

int main(int argc, char **argv)
{
    require(argc >= 4);
    const size_t threads = smaller(strtoul(argv[1], NULL, 10), THREADS_MAX);
    input_step = strtoul(argv[2], NULL, 10);
    output_step = smaller(strtoul(argv[3], NULL, 10), BUFFER_SIZE);
    source_size = fread(source, 1, sizeof source, stdin);

    for (struct job *job = jobs; job < &jobs[threads]; job++) {
        job->decoder = vlz_decoder_new(NULL);
        for (int i = 4; i + 1 < argc; i += 2)
            require(vlz_decoder_set(job->decoder, (vlz_option)strtoul(argv[i], NULL, 10),
                                    strtoull(argv[i + 1], NULL, 10)) == VLZ_OK);
        const char *preset = getenv("PRESET");
        if (preset != NULL)
            require(vlz_decoder_preset(job->decoder, (const uint8_t *)preset, strlen(preset)) ==
                    VLZ_OK);
        require(pthread_create(&job->thread, NULL, decode, job) == 0);
    }
    for (struct job *job = jobs; job < &jobs[threads]; job++)
        require(pthread_join(job->thread, NULL) == 0);
    /* Only now: a trace tells decoders apart by their memory, which a later one could reuse. */
    for (struct job *job = jobs; job < &jobs[threads]; job++)
        vlz_decoder_free(job->decoder);
    return (int)jobs[0].status;
}
