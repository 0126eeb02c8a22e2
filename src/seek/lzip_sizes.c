#include "seek/lzip_sizes.h"

#include "parallel/source.h"
#include "seek/failure.h"
#include "seek/walk.h"

/* The members are taken from the last to the first. */
struct confirmation {
    vlz_decoder *decoder;
    struct cursor *cursor;
    uint64_t known_size;
    uint64_t confirmed_size; /* Of the last run of equal sizes that was confirmed. */
    uint64_t run_size;       /* Of the last member, and how many in a row have had it. */
    uint64_t run_length;

    /* Members that will be decoded together, so that threads can share them. */
    struct member_span pending;
    uint64_t pending_count;
    uint64_t pending_size;
};

static int discard(void *opaque, const uint8_t *bytes, size_t size)
{
    (void)opaque;
    (void)bytes;
    (void)size;
    return 0;
}

/* The decoder compares each member with its own trailer. Those are the trailers that were walked
 * only if it ends at the same place, after as many. */
static vlz_status decode_pending(struct confirmation *c)
{
    const struct member_span span = c->pending;
    const uint64_t count = c->pending_count;
    const uint64_t size = c->pending_size;
    c->pending_count = c->pending_size = 0;
    if (count == 0)
        return VLZ_OK;

    vlz_source source = c->cursor->source;
    const struct engine_bounds bounds = {VLZ_UNLIMITED, span.end < source.size};
    struct container_entry entry = vlz_options_entry(vlz_decoder_options(c->decoder));
    entry.format = VLZ_FORMAT_LZIP;
    entry.extent = EXTENT_ALL;
    entry.offset = span.offset;
    entry.streams_before = span.members_before_end - count;
    source.size = span.end;
    source.identity = 0;
    vlz_decoder_enter(c->decoder, entry, 0);
    const vlz_status status =
        vlz_decode_bounded(c->decoder, &source, bounds, &(vlz_sink){discard, NULL});
    if (status != VLZ_END)
        return status;
    const struct container *end = vlz_decoder_container(c->decoder);
    const uint64_t found = vlz_decoder_get(c->decoder, VLZ_INFO_TOTAL_OUT);
    if (found == size && end->stream == span.members_before_end &&
        (!bounds.is_part || (end->stage == AT_LZIP_MAGIC && end->offset == span.end)))
        return VLZ_OK;
    return fail_with(c->decoder, fault_values(VLZ_ERROR_LZIP_MEMBER_SIZE, span.offset,
                                              span.end - span.offset, end->offset - span.offset));
}

static void add_pending(struct confirmation *c, const vlz_stream_info *member, uint64_t number)
{
    if (c->pending_count++ == 0)
        c->pending =
            (struct member_span){0, member->offset + member->size + member->padding, number};
    c->pending.offset = member->offset;
    c->pending_size += member->decoded_size;
}

/* before is the member that precedes it in the input; its size is 0 if there is none. */
static vlz_status confirm_member(struct confirmation *c, const vlz_stream_info *member,
                                 const vlz_stream_info *before, uint64_t number)
{
    const uint64_t size = member->decoded_size;
    const bool is_known = size == c->known_size || size == c->confirmed_size;
    const bool has_equal = before->size > 0 && before->decoded_size == size;
    c->run_length = size == c->run_size ? c->run_length + 1 : 1;
    c->run_size = size;

    /* Only the decoder can tell trailing data from a damaged member. */
    if ((c->run_length == 1 && !has_equal) || member->padding > 0) {
        add_pending(c, member, number);
        return VLZ_OK;
    }

    /* Damage may have made a size equal to one neighbour's, so the ends of a run are decoded. */
    const bool is_inside = has_equal && c->run_length > 1;
    vlz_status status = decode_pending(c);
    if (status != VLZ_OK || (is_known && is_inside))
        return status;
    add_pending(c, member, number);
    status = decode_pending(c);
    if (status == VLZ_OK)
        c->confirmed_size = size;

    /* If its data is too damaged to tell its size, an equal one confirms that for it. */
    const bool is_excused =
        is_damage(status) && status != VLZ_ERROR_LZIP_DATA_SIZE && (is_known || has_equal);
    return is_excused ? VLZ_OK : status;
}

static vlz_status confirm_span(struct confirmation *c, struct member_span span)
{
    vlz_stream_info member = {0};
    vlz_stream_info before = {.offset = span.end};
    vlz_status status = VLZ_OK;
    /* The walk is one member ahead, so the first round confirms none. */
    for (uint64_t number = span.members_before_end + 1; status == VLZ_OK; number--) {
        member = before;
        before = (vlz_stream_info){0};
        if (member.offset > span.offset &&
            vlz_walk_back(c->cursor, VLZ_FORMAT_LZIP, member.offset, &before).status != VLZ_OK)
            return fail_with(c->decoder, fault_at(VLZ_ERROR_READ, member.offset));
        if (member.size > 0)
            status = confirm_member(c, &member, &before, number);
        if (before.size == 0)
            break;
    }
    if (status == VLZ_OK && c->cursor->failed)
        return fail_with(c->decoder, fault_at(VLZ_ERROR_READ, c->cursor->start));
    return status == VLZ_OK ? decode_pending(c) : status;
}

vlz_status vlz_confirm_sizes(vlz_decoder *decoder, struct cursor *cursor, struct member_span span,
                             uint64_t known_size)
{
    const struct decoder_options given = *vlz_decoder_options(decoder);
    /* Data that is damaged, yet ends at its stated size, confirms that size too. */
    struct decoder_options options = given;
    options.ignore_check = true;
    options.output_limit = VLZ_UNLIMITED;
    vlz_decoder_override(decoder, &options);
    struct confirmation c = {.decoder = decoder,
                             .cursor = cursor,
                             .known_size = known_size,
                             .confirmed_size = VLZ_UNKNOWN,
                             .run_size = span.end < cursor->source.size ? known_size : VLZ_UNKNOWN,
                             .run_length = 1};
    const vlz_status status = confirm_span(&c, span);
    vlz_decoder_override(decoder, &given);
    return status;
}
