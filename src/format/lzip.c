/* One .lz member: a header, LZMA data and a trailer. src/definition/lzip.h has an equation for each
 * function here. */
#include "format/lzip.h"

/* The version is read first, since another one may have another header. */
/*@ requires whole: has_field(s, STREAM_HEADER);
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: Streams: InputBytes: lzip_member: ended: lzma1_block: lzma1_members:
      field_read{Pre, Post}(s, VLZ_FORMAT_LZIP);
*/
static void read_header(struct stream *s)
{
    const struct fault fault = vlz_lzip_version_fault(s->field);
    s->check = VLZ_CHECK_CRC32;
    s->lzip_version = s->field[LZIP_VERSION_AT];
    if (fault.status != VLZ_OK)
        stream_stop(s, fault, FIELD_START(s));
    else if (s->held < LZIP_HEADER_SIZE)
        s->wanted = LZIP_HEADER_SIZE;
    else
        stream_take_header(s, vlz_lzip_header_parse(s->field));
}

void vlz_lzip_end_payload(struct stream *s, bool is_sync_flush)
{
    if (is_sync_flush)
        stream_stop(s, fault_at(VLZ_ERROR_LZIP_SYNC_FLUSH, 0), s->offset - 1);
    else
        stream_expect(s, STREAM_FOOTER, LZIP_TRAILER_SIZE_OF(s->lzip_version));
}

/*@ requires whole: has_field(s, s->stage) && STREAM_HEADER < s->stage < STREAM_PAYLOAD;
    terminates \true; assigns *s;
    ensures waiting: stream_ok(s);
    ensures model: Streams: InputBytes: lzip_trailer: field_read{Pre, Post}(s, VLZ_FORMAT_LZIP);
*/
static void read_trailer(struct stream *s)
{
    const struct lzip_trailer trailer = vlz_lzip_trailer_parse(s->field, s->lzip_version);
    const uint64_t data_size = s->record.decoded_size;
    const uint64_t member_size = s->offset - s->start;
    struct fault verdict = fault_at(VLZ_END, s->held);
    if (!stream_check_holds(s))
        verdict = fault_at(VLZ_ERROR_CHECK, 0);
    else if (trailer.data_size != data_size)
        verdict =
            fault_values(VLZ_ERROR_LZIP_DATA_SIZE, LZIP_DATA_SIZE_AT, trailer.data_size, data_size);
    else if (s->lzip_version != 0 && trailer.member_size != member_size)
        verdict = fault_values(VLZ_ERROR_LZIP_MEMBER_SIZE, LZIP_MEMBER_SIZE_AT, trailer.member_size,
                               member_size);
    stream_stop(s, verdict, FIELD_START(s));
}

void vlz_lzip_read(struct stream *s)
{
    if (s->stage == STREAM_HEADER)
        read_header(s);
    else
        read_trailer(s);
}
