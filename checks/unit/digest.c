/* The digests against their definitions and published vectors, and each fast path against its
 * portable twin. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <sys/auxv.h>
#endif

#include <cmocka.h>

#include "digest/accelerated.h"
#include "digest/crc32.h"
#include "digest/crc64.h"
#include "digest/digest.h"
#include "digest/slices.h"
#include "digest/tables.h"
#include "unit/instructions.h"
#include "vlz.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define POLYNOMIAL_32 0xEDB88320U
#define POLYNOMIAL_64 0xC96C5795D7870F42U

static const uint32_t computed[] = {VLZ_CHECK_CRC32, VLZ_CHECK_CRC64, VLZ_CHECK_SHA256};
static const uint32_t paths[] = {0, ~CPU_VCLMUL, UINT32_MAX};

/* The definition of a CRC: long division, a bit at a time. */
static uint64_t divide(uint64_t polynomial, uint64_t remainder, size_t bits)
{
    for (size_t i = 0; i < bits; i++)
        remainder = remainder >> 1 ^ (remainder & 1 ? polynomial : 0);
    return remainder;
}

static struct digest digest_in_pieces(uint32_t check, uint32_t path, const uint8_t *bytes,
                                      size_t size, size_t piece)
{
    struct digest d;
    vlz_digest_start(&d, check, path & vlz_cpu_features());
    vlz_digest_update(&d, NULL, 0, 0);
    for (size_t at = 0; at < size; at += piece)
        vlz_digest_update(&d, bytes, at, size - at < piece ? size - at : piece);
    vlz_digest_finish(&d);
    return d;
}

static void every_table_entry_follows_from_the_polynomial(void **state)
{
    (void)state;
    for (size_t n = 0; n < CRC_SLICES; n++) {
        for (size_t byte = 0; byte < 256; byte++) {
            assert_int_equal(vlz_crc32_slices[n][byte], divide(POLYNOMIAL_32, byte, 8 * (n + 1)));
            assert_int_equal(vlz_crc64_slices[n][byte], divide(POLYNOMIAL_64, byte, 8 * (n + 1)));
        }
    }
}

static void portable_crcs_are_long_division(void **state)
{
    (void)state;
    uint8_t bytes[100];
    fill_random(bytes, sizeof bytes, 1);
    uint64_t narrow = UINT32_MAX;
    uint64_t wide = UINT64_MAX;
    for (size_t size = 0; size < sizeof bytes; size++) {
        assert_int_equal(vlz_crc32(0, bytes, 0, size), (uint32_t)~narrow);
        assert_int_equal(vlz_crc64(0, bytes, 0, size), ~wide);
        narrow = divide(POLYNOMIAL_32, narrow ^ bytes[size], 8);
        wide = divide(POLYNOMIAL_64, wide ^ bytes[size], 8);
    }
}

static void published_vectors_hold_on_every_path(void **state)
{
    (void)state;
    static const struct {
        uint32_t check;
        const char *text;
        size_t times;
        const char *stored;
    } vectors[] = {
        {VLZ_CHECK_CRC32, "123456789", 1, "2639f4cb"},
        {VLZ_CHECK_CRC64, "123456789", 1, "fa3919dfbbc95d99"},
        {VLZ_CHECK_SHA256, "", 1,
         "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"},
        {VLZ_CHECK_SHA256, "abc", 1,
         "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"},
        {VLZ_CHECK_SHA256, "abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq", 1,
         "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1"},
        {VLZ_CHECK_SHA256, "aaaaaaaaaa", 100000,
         "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0"},
    };
    static uint8_t message[1000000];
    for (size_t v = 0; v < COUNT(vectors); v++) {
        const size_t length = strlen(vectors[v].text);
        const size_t size = length * vectors[v].times;
        for (size_t i = 0; i < size; i++)
            message[i] = (uint8_t)vectors[v].text[i % length];
        for (size_t p = 0; p < COUNT(paths); p++) {
            const struct digest d =
                digest_in_pieces(vectors[v].check, paths[p], message, size, size);
            char hex[2 * DIGEST_SIZE_MAX + 1] = "";
            for (size_t i = 0; i < vlz_check_size(vectors[v].check); i++)
                assert_int_equal(snprintf(hex + 2 * i, 3, "%02x", d.value[i]), 2);
            assert_string_equal(hex, vectors[v].stored);
        }
    }
}

#if CPU_PATHS
static void compare_with_twins(uint32_t cpu, const uint8_t *bytes, size_t at, size_t count)
{
    uint32_t seed = (uint32_t)(count * 64 + at + 1);
    const uint32_t crc32 = next_random(&seed);
    const uint64_t crc64 = (uint64_t)next_random(&seed) << 32 | crc32;
    if (cpu & CPU_CRC32)
        assert_int_equal(vlz_crc32_accelerated(cpu, crc32, bytes, at, count),
                         vlz_crc32(crc32, bytes, at, count));
    if (cpu & CPU_CRC64)
        assert_int_equal(vlz_crc64_accelerated(cpu, crc64, bytes, at, count),
                         vlz_crc64(crc64, bytes, at, count));
    if (cpu & CPU_SHA) {
        uint32_t fast[8];
        uint32_t portable[8];
        for (size_t i = 0; i < 8; i++)
            fast[i] = portable[i] = next_random(&seed);
        vlz_sha256_accelerated(fast, bytes, at, count);
        vlz_sha256_blocks(portable, bytes, at, count);
        assert_memory_equal(fast, portable, sizeof fast);
    }
}
#endif

static void fast_paths_equal_their_twins_at_any_length_and_alignment(void **state)
{
    (void)state;
    if (vlz_cpu_features() == 0)
        skip();
#if CPU_PATHS
    for (size_t count = 1; count < 600; count++) {
        for (size_t at = 0; at < 32; at++) {
            /* Of the exact size, so that a sanitizer sees a read past the end. */
            uint8_t *bytes = malloc(at + count);
            assert_non_null(bytes);
            fill_random(bytes, at + count, (uint32_t)(count + at));
            compare_with_twins(vlz_cpu_features(), bytes, at, count);
            compare_with_twins(vlz_cpu_features() & ~CPU_VCLMUL, bytes, at, count);
            free(bytes);
        }
    }
#endif
}

static void any_split_gives_the_same_check(void **state)
{
    (void)state;
    uint8_t bytes[700];
    fill_random(bytes, sizeof bytes, 2);
    for (size_t c = 0; c < COUNT(computed); c++) {
        const struct digest whole =
            digest_in_pieces(computed[c], 0, bytes, sizeof bytes, sizeof bytes);
        for (size_t piece = 1; piece < sizeof bytes; piece++) {
            for (size_t p = 0; p < COUNT(paths); p++) {
                const struct digest d =
                    digest_in_pieces(computed[c], paths[p], bytes, sizeof bytes, piece);
                assert_memory_equal(d.value, whole.value, DIGEST_SIZE_MAX);
            }
        }
    }
}

static void each_id_has_its_size_and_only_four_are_known(void **state)
{
    (void)state;
    static const uint8_t zeros[DIGEST_SIZE_MAX];
    for (uint32_t id = 0; id <= CHECK_ID_MAX; id++) {
        const bool computes = id == 1 || id == 4 || id == 10;
        assert_int_equal(vlz_check_size(id), id == 0 ? 0 : 4U << (id - 1) / 3);
        assert_int_equal(vlz_check_known(id), id == 0 || computes);
        const struct digest d = digest_in_pieces(id, 0, (const uint8_t *)"data", 4, 4);
        assert_int_equal(memcmp(d.value, zeros, sizeof zeros) != 0, computes);
    }
}

static void the_paths_named_are_those_in_use(void **state)
{
    (void)state;
    const char *names = vlz_cpu_paths();
    const uint32_t cpu = vlz_cpu_features();
    assert_non_null(strstr(names, CPU_X86_PATHS ? "cmov" : CPU_ARM64_PATHS ? "csel" : "portable"));
    const struct {
        uint32_t flag;
        const char *x86;
        const char *arm64;
    } flags[] = {{CPU_CRC32, " clmul", " crc32"},
                 {CPU_CRC64, " clmul", " pmull"},
                 {CPU_SHA, " sha-ni", " sha2"},
                 {CPU_VCLMUL, " vpclmul", " vpclmul"},
                 {CPU_WIDE, " eager", " eager"}};
    for (size_t i = 0; i < COUNT(flags); i++)
        assert_int_equal(strstr(names, CPU_ARM64_PATHS ? flags[i].arm64 : flags[i].x86) != NULL,
                         (cpu & flags[i].flag) != 0);
#if CPU_X86_PATHS
    assert_int_equal((cpu & CPU_CRC64) != 0, __builtin_cpu_supports("pclmul") != 0);
#elif CPU_ARM64_PATHS && defined(__GLIBC__)
    assert_int_equal((cpu & CPU_CRC32) != 0, (getauxval(AT_HWCAP) & HWCAP_CRC32) != 0);
    assert_int_equal((cpu & CPU_CRC64) != 0, (getauxval(AT_HWCAP) & HWCAP_PMULL) != 0);
    assert_int_equal((cpu & CPU_SHA) != 0, (getauxval(AT_HWCAP) & HWCAP_SHA2) != 0);
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_table_entry_follows_from_the_polynomial),
        cmocka_unit_test(portable_crcs_are_long_division),
        cmocka_unit_test(published_vectors_hold_on_every_path),
        cmocka_unit_test(fast_paths_equal_their_twins_at_any_length_and_alignment),
        cmocka_unit_test(any_split_gives_the_same_check),
        cmocka_unit_test(each_id_has_its_size_and_only_four_are_known),
        cmocka_unit_test(the_paths_named_are_those_in_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
