/* Runs a decoder over a file, in pieces of chosen sizes, and holds it to the calls' promises. */
#ifndef VLZ_CHECKS_DRIVE_H
#define VLZ_CHECKS_DRIVE_H

#include "unit/support/data.h"
#include "vlz.h"

#define WHOLE SIZE_MAX
#define VIEWS 0

struct split {
    size_t input;     /* Bytes a call, or WHOLE. */
    size_t output;    /* Bytes a call, or VIEWS for vlz_decode_view. */
    bool empty_calls; /* Between each two calls come some with NULL buffers. */
};

struct outcome {
    vlz_status status;
    vlz_error error;
    size_t consumed;
    struct buffer data;
};

/* Resets the decoder, and decodes to a verdict. The caller frees the data. */
struct outcome drive(vlz_decoder *decoder, struct buffer file, struct split split);

/* The same for several splits, down to single bytes, whose outcomes must all be the same. */
struct outcome drive_all_ways(vlz_decoder *decoder, struct buffer file);

void assert_outcomes_equal(const struct outcome *actual, const struct outcome *expected);
void assert_status(vlz_status actual, vlz_status expected);

/* Decodes all ways, and expects that data and VLZ_END. */
void assert_decodes(vlz_decoder *decoder, struct buffer file, struct buffer data);

void set_option(vlz_decoder *decoder, vlz_option option, uint64_t value);

/* cmocka fixtures: the state is a new decoder. */
int with_decoder(void **state);
int free_decoder(void **state);
#define DECODER_TEST(test) cmocka_unit_test_setup_teardown(test, with_decoder, free_decoder)

/* An allocator's books. It checks the size that each release gives. */
struct counter {
    size_t used;
    size_t peak;
    size_t calls;
    size_t failing_call; /* From 1; 0 for none. */
};

vlz_allocator counting_allocator(struct counter *counter);

#endif
