/* The range decoder: each assembly step against its proved twin, and direct bits by division
 * against the format's one-at-a-time definition. */
#include "core/range.h"
#include "core/direct.h"
#include "unit/support/data.h"

static uint32_t random_word(uint64_t *seed)
{
    return random_below(seed, 0x10000) << 16 | random_below(seed, 0x10000);
}

/* Ranges on both sides of RANGE_TOP, and a code within each. */
static struct range_decoder random_decoder(uint64_t *seed)
{
    static const uint32_t edges[] = {RANGE_TOP - 1, RANGE_TOP, RANGE_TOP + 1, UINT32_MAX};
    const uint32_t range = random_below(seed, 8) == 0
                               ? edges[random_below(seed, COUNT_OF(edges))]
                               : random_word(seed) >> random_below(seed, 14) | 0x40000;
    const struct range_decoder rc = {range, random_word(seed) % range, random_below(seed, 3), 0};
    return rc;
}

static void assert_decoders_equal(struct range_decoder actual, struct range_decoder expected)
{
    assert_int_equal(actual.range, expected.range);
    assert_int_equal(actual.code, expected.code);
    assert_int_equal(actual.pos, expected.pos);
    assert_int_equal(actual.value, expected.value);
}

static struct range_decoder direct_bits_by_definition(struct range_decoder rc, const uint8_t *in,
                                                      uint32_t bits)
{
    for (; bits > 0; bits--) {
        if (rc.range < RANGE_TOP) {
            rc.range <<= 8;
            rc.code = rc.code << 8 | in[rc.pos++];
        }
        rc.range /= 2;
        rc.code -= rc.range;
        const bool one = rc.code >> 31 == 0;
        rc.code += one ? 0 : rc.range;
        rc.value = 2 * rc.value + one;
    }
    return rc;
}

static void random_bytes(uint8_t *bytes, size_t count, uint64_t *seed)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)random_below(seed, 256);
}

/* A random code, one that damage put outside its range, or one beside a change of some bit. */
static uint32_t awkward_code(struct range_decoder rc, uint64_t *seed)
{
    const uint32_t step = rc.range >> (1 + random_below(seed, 12));
    const uint32_t codes[] = {rc.code, random_word(seed), rc.range - random_below(seed, 2),
                              rc.code / step * step + random_below(seed, 64) - 32};
    return codes[random_below(seed, COUNT_OF(codes))];
}

/* As the next bit finds it: a modelled bit always follows direct bits. */
static struct range_decoder normalised(struct range_decoder rc, const uint8_t *in)
{
    const struct range_ready r = range_refill_portable(rc, in[rc.pos]);
    return (struct range_decoder){r.range, r.code, r.pos, rc.value};
}

static void direct_bits_are_those_taken_one_by_one_whatever_the_code(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (uint32_t round = 0; round < 200000; round++) {
        uint8_t in[8];
        random_bytes(in, sizeof in, &seed);
        struct range_decoder rc = random_decoder(&seed);
        rc.code = awkward_code(rc, &seed);
        const uint32_t bits = 1 + round % 26;
        const struct range_decoder expected = direct_bits_by_definition(rc, in, bits);
        for (int path = PATH_DRY; path <= PATH_TUNED; path++) {
            static uint16_t probs[PROBS_LITERAL];
            const struct bit_source s = {in, sizeof in, probs, PROBS_LITERAL, (enum bit_path)path};
            assert_decoders_equal(normalised(range_direct_bits(rc, s, bits), in),
                                  normalised(expected, in));
        }
    }
}

/* The slow way hides a division that always gives up, so its successes are counted. */
static void the_division_decides_nearly_all_distances_below_8_mib(void **state)
{
    (void)state;
    const uint32_t rounds = 17000;
    uint32_t right = 0;
    uint64_t seed = 6;
    for (uint32_t round = 0; round < rounds; round++) {
        uint8_t in[8];
        random_bytes(in, sizeof in, &seed);
        const struct bit_source s = {in, sizeof in, NULL, 0, PATH_TUNED};
        right += direct_by_division(random_decoder(&seed), s, 1 + round % 17).is_right;
    }
    assert_in_range(right, rounds - rounds / 100, rounds);
}

static void a_dry_run_decodes_the_same_and_stores_nothing(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (uint32_t round = 0; round < 2000; round++) {
        uint8_t in[16];
        uint16_t probs[PROBS_LITERAL] = {0};
        uint16_t before[256];
        for (size_t i = 0; i < COUNT_OF(before); i++) {
            in[i % sizeof in] = (uint8_t)random_below(&seed, 256);
            before[i] = probs[i] = (uint16_t)(31 + random_below(&seed, PROB_ONE - 62));
        }
        const struct range_decoder rc = random_decoder(&seed);
        struct bit_source s = {in, sizeof in, probs, COUNT_OF(probs), PATH_DRY};
        const struct range_decoder dry = range_tree(rc, s, 0, 8, 0).rc;
        assert_memory_equal(probs, before, sizeof before);
        s.path = PATH_TUNED;
        assert_decoders_equal(range_tree(rc, s, 0, 8, 0).rc, dry);
    }
}

static void the_head_of_a_number_is_its_first_bits(void **state)
{
    (void)state;
    uint64_t seed = 7;
    uint16_t probs[PROBS_LITERAL];
    for (size_t i = 0; i < COUNT_OF(probs); i++)
        probs[i] = PROB_INITIAL;
    for (uint32_t round = 0; round < 2000; round++) {
        uint8_t in[16];
        random_bytes(in, sizeof in, &seed);
        const struct bit_source s = {in, sizeof in, probs, COUNT_OF(probs), PATH_TUNED};
        const struct range_number n = range_tree(random_decoder(&seed), s, 0, 8, round % 8);
        assert_int_equal(n.head, n.rc.value >> (8 - round % 8));
    }
}

#if RANGE_TUNED

static void assembly_refills_as_its_twin(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (uint32_t round = 0; round < 20000; round++) {
        const uint8_t in[] = {(uint8_t)round, (uint8_t)(round / 3), (uint8_t)(round / 7)};
        const struct range_decoder rc = random_decoder(&seed);
        const struct range_ready actual = range_refill_tuned(rc, in);
        const struct range_ready expected = range_refill_portable(rc, in[rc.pos]);
        assert_int_equal(actual.range, expected.range);
        assert_int_equal(actual.code, expected.code);
        assert_int_equal(actual.pos, expected.pos);
    }
}

static void assembly_decides_as_its_twin_for_every_probability(void **state)
{
    (void)state;
    uint64_t seed = 4;
    uint16_t nodes[0x200];
    for (size_t i = 0; i < COUNT_OF(nodes); i++)
        nodes[i] = (uint16_t)random_below(&seed, PROB_ONE);
    for (uint32_t round = 0; round < 32 * PROB_ONE; round++) {
        const uint32_t prob = round / 32;
        const bool eager = round / 4 % 2;
        uint8_t in[3];
        random_bytes(in, sizeof in, &seed);
        struct range_decoder rc = random_decoder(&seed);
        rc.value = random_below(&seed, 256);

        /* The code that the bit sees, once any byte has joined it and pushed its top byte out. */
        const uint32_t bound = range_bound_of(normalised(rc, in).range, prob);
        const uint32_t codes[] = {bound - 1, bound, 0, random_word(&seed)};
        rc.code = codes[round % COUNT_OF(codes)];
        if (rc.range < RANGE_TOP) {
            in[rc.pos] = (uint8_t)rc.code;
            rc.code = rc.code >> 8 | round << 29;
        }

        uint16_t slots[3];
        const struct range_walk expected =
            range_descend_portable(rc, in[rc.pos], prob, &slots[0], nodes);
        const struct range_walk actual = range_descend_tuned(rc, in, prob, &slots[1], nodes, eager);
        assert_decoders_equal(actual.rc, expected.rc);
        assert_int_equal(actual.prob, expected.prob);
        assert_decoders_equal(range_decide_tuned(rc, in, prob, &slots[2], eager), expected.rc);
        assert_int_equal(slots[1], slots[0]);
        assert_int_equal(slots[2], slots[0]);
    }
}

static void assembly_follows_divides_and_measures_as_its_twins(void **state)
{
    (void)state;
    static const uint16_t table[] = {5, 2047, 1024};
    uint64_t seed = 5;
    for (uint32_t round = 0; round < 2000; round++) {
        const struct range_pick plain = {random_below(&seed, 4), random_below(&seed, PROB_ONE)};
        const size_t other = random_below(&seed, COUNT_OF(table));
        const struct range_pick actual = range_follow_tuned(plain, round % 4, table, other);
        const struct range_pick expected = range_follow_portable(plain, round % 4, table, other);
        assert_int_equal(actual.at, expected.at);
        assert_int_equal(actual.prob, expected.prob);

        const uint32_t divisor = random_word(&seed) >> round % 32 | 1;
        const uint32_t high = round % 3 == 0 ? divisor - 1 : random_word(&seed) % divisor;
        const uint32_t low = random_word(&seed);
        assert_int_equal(quotient_tuned(high, low, divisor), quotient_portable(high, low, divisor));
    }
    for (uint32_t byte = 0; byte < 256; byte++)
        assert_int_equal(bit_length_tuned(byte), bit_length_portable(byte));
}

#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(direct_bits_are_those_taken_one_by_one_whatever_the_code),
        cmocka_unit_test(the_division_decides_nearly_all_distances_below_8_mib),
        cmocka_unit_test(a_dry_run_decodes_the_same_and_stores_nothing),
        cmocka_unit_test(the_head_of_a_number_is_its_first_bits),
#if RANGE_TUNED
        cmocka_unit_test(assembly_refills_as_its_twin),
        cmocka_unit_test(assembly_decides_as_its_twin_for_every_probability),
        cmocka_unit_test(assembly_follows_divides_and_measures_as_its_twins),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
