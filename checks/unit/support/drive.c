#include "unit/support/drive.h"

#include <stdlib.h>
#include <string.h>

void assert_status(vlz_status actual, vlz_status expected)
{
    assert_string_equal(vlz_status_name(actual), vlz_status_name(expected));
}

static vlz_status call(vlz_decoder *decoder, vlz_input *in, size_t room, vlz_action action,
                       struct buffer *data)
{
    if (room == VIEWS) {
        vlz_view view;
        const vlz_status status = vlz_decode_view(decoder, in, &view, action);
        assert_true(status == VLZ_OK || view.size == 0);
        assert_true(status != VLZ_OK || view.size > 0 ||
                    (in->pos == in->size && action == VLZ_RUN));
        buffer_append(data, view.bytes, view.size);
        return status;
    }
    vlz_output out = {buffer_extend(data, room), room, 0};
    const vlz_status status = vlz_decode(decoder, in, &out, action);
    assert_true(status != VLZ_OK || out.pos == room || (in->pos == in->size && action == VLZ_RUN));
    data->size -= room - out.pos;
    return status;
}

static void make_empty_calls(vlz_decoder *decoder, vlz_input *in, size_t room, struct buffer *data)
{
    vlz_input no_input = {NULL, 0, 0};
    vlz_output no_output = {NULL, 0, 0};
    vlz_decode(decoder, &no_input, &no_output, VLZ_RUN);
    call(decoder, &no_input, room, VLZ_RUN, data);
    vlz_decode(decoder, in, &no_output, VLZ_RUN);
    assert_int_equal(no_input.pos + no_output.pos, 0);
}

struct outcome drive(vlz_decoder *decoder, struct buffer file, struct split split)
{
    struct outcome outcome = {.status = VLZ_OK};
    vlz_decoder_reset(decoder);
    while (outcome.status == VLZ_OK) {
        const size_t left = file.size - outcome.consumed;
        const size_t size = left < split.input ? left : split.input;
        vlz_input in = {size > 0 ? file.bytes + outcome.consumed : NULL, size, 0};
        if (split.empty_calls)
            make_empty_calls(decoder, &in, split.output, &outcome.data);
        const bool last = split.input == WHOLE || left == 0;
        outcome.status =
            call(decoder, &in, split.output, last ? VLZ_FINISH : VLZ_RUN, &outcome.data);
        outcome.consumed += in.pos;
    }

    vlz_input more = {(const uint8_t *)"more", 4, 0};
    assert_status(call(decoder, &more, split.output, VLZ_RUN, &outcome.data), outcome.status);
    assert_int_equal(more.pos, 0);
    assert_int_equal(vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN), outcome.consumed);
    assert_int_equal(vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT), outcome.data.size);

    outcome.error = *vlz_decoder_error(decoder);
    assert_status(outcome.error.status, outcome.status == VLZ_END ? VLZ_OK : outcome.status);
    if (outcome.status != VLZ_END)
        assert_int_equal(outcome.error.written, outcome.data.size);
    return outcome;
}

void assert_outcomes_equal(const struct outcome *actual, const struct outcome *expected)
{
    char actual_text[512];
    char expected_text[512];
    vlz_error_format(&actual->error, actual_text, sizeof actual_text);
    vlz_error_format(&expected->error, expected_text, sizeof expected_text);
    assert_string_equal(actual_text, expected_text);
    assert_buffers_equal(actual->data, expected->data);
    if (expected->status == VLZ_END)
        assert_int_equal(actual->consumed, expected->consumed);
}

struct outcome drive_all_ways(vlz_decoder *decoder, struct buffer file)
{
    static const struct split splits[] = {
        {1, VIEWS, false}, {WHOLE, 1, false}, {1, 1, true}, {7, 5, false}, {97, 4096, true},
    };
    const struct outcome first = drive(decoder, file, (struct split){WHOLE, VIEWS, false});
    for (size_t i = 0; i < COUNT_OF(splits); i++) {
        struct outcome other = drive(decoder, file, splits[i]);
        assert_outcomes_equal(&other, &first);
        buffer_free(&other.data);
    }
    return first;
}

void assert_decodes(vlz_decoder *decoder, struct buffer file, struct buffer data)
{
    struct outcome outcome = drive_all_ways(decoder, file);
    assert_status(outcome.status, VLZ_END);
    assert_buffers_equal(outcome.data, data);
    buffer_free(&outcome.data);
}

void set_option(vlz_decoder *decoder, vlz_option option, uint64_t value)
{
    vlz_decoder_reset(decoder);
    assert_status(vlz_decoder_set(decoder, option, value), VLZ_OK);
}

int with_decoder(void **state)
{
    *state = vlz_decoder_new(NULL);
    return *state == NULL ? -1 : 0;
}

int free_decoder(void **state)
{
    vlz_decoder_free(*state);
    return 0;
}

/* Each block starts with its size. */
union prefix {
    size_t size;
    max_align_t alignment;
};

static void *count_allocation(void *opaque, size_t size)
{
    struct counter *counter = opaque;
    union prefix *prefix =
        ++counter->calls == counter->failing_call ? NULL : malloc(sizeof *prefix + size);
    if (prefix == NULL)
        return NULL;
    prefix->size = size;
    counter->used += size;
    if (counter->used > counter->peak)
        counter->peak = counter->used;
    return prefix + 1;
}

static void count_release(void *opaque, void *memory, size_t size)
{
    struct counter *counter = opaque;
    union prefix *prefix = (union prefix *)memory - 1;
    assert_int_equal(size, prefix->size);
    counter->used -= size;
    free(prefix);
}

vlz_allocator counting_allocator(struct counter *counter)
{
    return (vlz_allocator){count_allocation, count_release, counter};
}
