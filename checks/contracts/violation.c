/* Misuse of the core, as the contract build of the library itself reports it. */
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#include "core/codec.h"

#define DICTIONARY_SIZE 4096
#define CAPACITY (DICTIONARY_SIZE + WINDOW_SLACK)

static struct codec codec;
static const uint8_t prefix[RANGE_PREFIX_SIZE];
static const vlz_input no_input = {NULL, 0, 0};
static const vlz_input empty_input = {prefix, 0, 0};

static void supply_memory(void)
{
    static uint16_t probs[1 << 15];
    static uint8_t window[CAPACITY + WINDOW_SLACK];
    vlz_codec_adopt_probs(&codec, probs, sizeof probs / sizeof probs[0]);
    vlz_codec_adopt_window(&codec, window, CAPACITY);
}

/* Raw LZMA1 with its five prefix bytes consumed: where liblzma computes NULL + 0. */
static void start_lzma1(void)
{
    const struct lzma_properties properties = {3, 0, 2};
    vlz_input input = {prefix, sizeof prefix, 0};
    vlz_codec_init(&codec);
    vlz_codec_start_lzma1(&codec, properties, DICTIONARY_SIZE, VLZ_UNKNOWN, true);
    supply_memory();
    (void)vlz_codec_decode(&codec, &input, 1);
}

static void start_lzma2(void)
{
    vlz_codec_init(&codec);
    vlz_codec_start_lzma2(&codec, DICTIONARY_SIZE);
    supply_memory();
}

static void null_input_to_lzma(void)
{
    start_lzma1();
    (void)vlz_lzma_decode(&codec.lzma, &codec.window, no_input, 1, false);
}

static void limit_past_the_window(void)
{
    start_lzma1();
    (void)vlz_lzma_decode(&codec.lzma, &codec.window, empty_input, CAPACITY + 1, false);
}

static void null_input_to_lzma2(void)
{
    start_lzma2();
    (void)vlz_lzma2_decode(&codec.lzma2, &codec.lzma, &codec.window, no_input, 1);
}

static void symbols_before_properties(void)
{
    start_lzma2();
    codec.lzma2.stage = LZMA2_COMPRESSED;
    (void)vlz_lzma2_decode(&codec.lzma2, &codec.lzma, &codec.window, empty_input, 1);
}

static void match_before_the_history(void)
{
    start_lzma1();
    (void)window_get(&codec.window, 1);
}

static void right_use(void)
{
    start_lzma1();
    (void)vlz_lzma_decode(&codec.lzma, &codec.window, empty_input, CAPACITY, false);
}

/* Runs it in a child process. Returns the wait status, and what the child wrote as errors. */
static int run(void (*use)(void), char *report, size_t size)
{
    FILE *errors = tmpfile();
    assert_non_null(errors);
    const pid_t child = fork();
    if (child == 0) {
        const struct rlimit no_core_files = {0, 0};
        (void)setrlimit(RLIMIT_CORE, &no_core_files);
        (void)dup2(fileno(errors), STDERR_FILENO);
        use();
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(fseek(errors, 0, SEEK_SET), 0);
    report[fread(report, 1, size - 1, errors)] = '\0';
    assert_int_equal(fclose(errors), 0);
    return status;
}

static void misuse_is_named_and_aborts(void **state)
{
    static const struct {
        void (*use)(void);
        const char *expected;
    } cases[] = {
        {null_input_to_lzma, "vlz_lzma_decode: precondition 'input_not_null' violated: in.bytes"},
        {limit_past_the_window, "vlz_lzma_decode: precondition 'limit_in_window' violated"},
        {limit_past_the_window, "\n    limit = 4161 (0x1041)\n"},
        {null_input_to_lzma2, "vlz_lzma2_decode: precondition 'input_not_null' violated"},
        {symbols_before_properties, "vlz_lzma2_decode: precondition 'coupled' violated"},
        {match_before_the_history, "window_get: precondition 'distance_in_history' violated"},
        {match_before_the_history, "core/window.h:"},
    };
    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        char report[4096];
        const int status = run(cases[i].use, report, sizeof report);
        if (strstr(report, cases[i].expected) == NULL)
            fail_msg("expected \"%s\" in: %s", cases[i].expected, report);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    }
}

static void right_use_is_silent(void **state)
{
    char report[4096];
    (void)state;
    assert_int_equal(run(right_use, report, sizeof report), 0);
    assert_string_equal(report, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(misuse_is_named_and_aborts),
                                       cmocka_unit_test(right_use_is_silent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
