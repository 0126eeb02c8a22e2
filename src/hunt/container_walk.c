#include "hunt/container_walk.h"

enum {
    XZ_HEADER_SIZE = 12, /* The footer's too. */
    XZ_LZMA2_ID = 0x21,
    CRC_SIZE = 4,
    LZMA_HEADER_SIZE = 13,
    LZIP_HEADER_SIZE = 6,
    LZIP_TRAILER_SIZE = 20
};

/* Past the end, it reads zeros. */
struct reader {
    const uint8_t *bytes;
    size_t size;
    size_t at;
};

static uint8_t peek(const struct reader *r)
{
    return r->at < r->size ? r->bytes[r->at] : 0;
}

static uint8_t take(struct reader *r)
{
    const uint8_t byte = peek(r);
    r->at++;
    return byte;
}

static uint64_t take_little_endian(struct reader *r, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint64_t)take(r) << (8 * i);
    return value;
}

static uint64_t take_variable(struct reader *r)
{
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 63; shift += 7) {
        const uint8_t byte = take(r);
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            break;
    }
    return value;
}

static void skip_padding(struct reader *r)
{
    r->at += (0 - r->at) % 4;
}

static void skip_lzma2(struct reader *r)
{
    for (uint8_t control = take(r); control != 0; control = take(r)) {
        if (control >= 0x80)
            r->at += 2;
        const size_t high = take(r);
        const size_t size = high * 256 + take(r) + 1;
        r->at += size + (control >= 0xC0);
    }
}

static uint32_t crc32_of(const uint8_t *bytes, size_t size)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ (crc & 1 ? 0xEDB88320U : 0);
    }
    return ~crc;
}

/* A walk over the streams and blocks of a .xz file. */
struct walk {
    struct reader r;
    uint8_t *to_repair; /* The same bytes, or NULL. */
    bool in_stream;
    unsigned check;
    size_t check_size;
    size_t header, payload, payload_end; /* Of the latest block. */
};

static void seal(const struct walk *walk, size_t from, size_t to, size_t crc_at)
{
    if (walk->to_repair == NULL || to > walk->r.size || crc_at + CRC_SIZE > walk->r.size)
        return;
    const uint32_t crc = crc32_of(walk->r.bytes + from, to - from);
    for (size_t i = 0; i < CRC_SIZE; i++)
        walk->to_repair[crc_at + i] = (uint8_t)(crc >> (8 * i));
}

static void pass_stream_header(struct walk *walk)
{
    const size_t start = walk->r.at;
    walk->r.at += 7;
    const unsigned check = take(&walk->r) & 15;
    walk->check = check;
    walk->check_size = check == 0 ? 0 : (size_t)4 << ((check - 1) / 3);
    seal(walk, start + 6, start + 8, start + 8);
    walk->r.at = start + XZ_HEADER_SIZE;
}

static void pass_index_and_footer(struct walk *walk)
{
    struct reader *r = &walk->r;
    const size_t start = r->at++;
    for (uint64_t records = take_variable(r); records > 0 && r->at < r->size; records--) {
        take_variable(r);
        take_variable(r);
    }
    skip_padding(r);
    seal(walk, start, r->at, r->at);
    const size_t footer = r->at + CRC_SIZE;
    seal(walk, footer + CRC_SIZE, footer + 10, footer);
    r->at = footer + XZ_HEADER_SIZE;
    while (r->at < r->size && peek(r) == 0)
        r->at += 4;
}

static bool next_block(struct walk *walk)
{
    struct reader *r = &walk->r;
    while (r->at < r->size && !(walk->in_stream && peek(r) != 0)) {
        if (walk->in_stream)
            pass_index_and_footer(walk);
        else if (peek(r) == 0xFD)
            pass_stream_header(walk);
        else
            return false;
        walk->in_stream = !walk->in_stream;
    }
    if (r->at >= r->size)
        return false;
    walk->header = r->at;
    walk->payload = r->at + ((size_t)peek(r) + 1) * 4;
    seal(walk, walk->header, walk->payload - CRC_SIZE, walk->payload - CRC_SIZE);
    r->at = walk->payload;
    skip_lzma2(r);
    walk->payload_end = smaller(r->at, r->size);
    skip_padding(r);
    r->at += walk->check_size;
    return walk->payload <= r->size;
}

void repair_crcs(uint8_t *bytes, size_t size)
{
    struct walk walk = {.r = {bytes, size, 0}};
    walk.to_repair = bytes;
    while (next_block(&walk))
        continue;
}

static bool read_block_header(const struct walk *walk, struct hunt_case *raw)
{
    struct reader r = {walk->r.bytes, walk->payload, walk->header + 1};
    const uint8_t flags = take(&r);
    for (unsigned size_flag = 0x40; size_flag <= 0x80; size_flag *= 2)
        if (flags & size_flag)
            take_variable(&r);
    for (raw->filter_count = 0; raw->filter_count < (flags & 3U); raw->filter_count++) {
        const uint64_t id = take_variable(&r);
        const uint64_t size = take_variable(&r);
        if (id < VLZ_FILTER_DELTA || id > VLZ_FILTER_RISCV || size > 4)
            return false;
        const uint64_t parameter = take_little_endian(&r, (size_t)size) + (id == VLZ_FILTER_DELTA);
        raw->filters[raw->filter_count] = (struct case_filter){(vlz_filter)id, (uint32_t)parameter};
    }
    const uint64_t last_id = take_variable(&r);
    if (last_id != XZ_LZMA2_ID || take_variable(&r) != 1 || peek(&r) > 40)
        return false;
    raw->settings[SETTING_FORMAT] = VLZ_FORMAT_RAW_LZMA2;
    raw->settings[SETTING_DICTIONARY_SIZE] =
        peek(&r) == 40 ? UINT32_MAX : (uint64_t)(2 + peek(&r) % 2) << (peek(&r) / 2 + 11);
    return true;
}

bool read_lzma_header(const struct buffer *file, struct hunt_case *raw)
{
    struct reader r = {file->bytes, file->size, 0};
    const unsigned properties = take(&r);
    if (properties >= 9 * 5 * 5)
        return false;
    raw->settings[SETTING_FORMAT] = VLZ_FORMAT_RAW_LZMA1;
    raw->settings[SETTING_LC] = properties % 9;
    raw->settings[SETTING_LP] = properties / 9 % 5;
    raw->settings[SETTING_PB] = properties / (9 * 5);
    raw->settings[SETTING_DICTIONARY_SIZE] = take_little_endian(&r, 4);
    raw->settings[SETTING_DECODED_SIZE] = take_little_endian(&r, 8);
    return file->size >= LZMA_HEADER_SIZE;
}

/* A member ends at the first trailer that gives its size, or failing that, with the file. */
static size_t lzip_member_end(const struct buffer *file, size_t start)
{
    for (size_t end = start + LZIP_HEADER_SIZE + LZIP_TRAILER_SIZE; end < file->size; end++) {
        struct reader r = {file->bytes, file->size, end - 8};
        if (take_little_endian(&r, 8) == end - start)
            return end;
    }
    return file->size;
}

static bool extract_lzip(const struct buffer *file, size_t index, struct hunt_case *raw)
{
    size_t start = 0;
    for (; index > 0; index--)
        start = lzip_member_end(file, start);
    struct reader r = {file->bytes, file->size, start};
    if (take_little_endian(&r, 4) != 0x50495A4C) /* "LZIP" */
        return false;
    const size_t trailer_size = take(&r) == 0 ? LZIP_TRAILER_SIZE - 8 : LZIP_TRAILER_SIZE;
    const uint8_t coded = take(&r);
    const size_t end = lzip_member_end(file, start);
    if (end < r.at + trailer_size)
        return false;
    const uint64_t power = UINT64_C(1) << (coded & 31);
    raw->settings[SETTING_FORMAT] = VLZ_FORMAT_RAW_LZMA1;
    raw->settings[SETTING_DICTIONARY_SIZE] = power - (uint64_t)(coded >> 5) * (power / 16);
    buffer_append(&raw->data, file->bytes + r.at, end - trailer_size - r.at);
    return true;
}

static bool extract_xz(const struct buffer *file, size_t index, struct hunt_case *raw)
{
    struct walk walk = {.r = {file->bytes, file->size, 0}};
    for (size_t i = 0; i <= index; i++)
        if (!next_block(&walk))
            return false;
    if (!read_block_header(&walk, raw))
        return false;
    buffer_append(&raw->data, file->bytes + walk.payload, walk.payload_end - walk.payload);
    return true;
}

bool extract_block(const struct hunt_case *file, struct hunt_case *block)
{
    struct walk walk = {.r = {file->data.bytes, file->data.size, 0}};
    case_init(block);
    if (!next_block(&walk) || !read_block_header(&walk, block))
        return false;
    block->settings[SETTING_CHECK] = walk.check;
    block->settings[SETTING_INPUT_SIZE] = walk.payload_end - walk.payload;
    buffer_append(&block->data, file->data.bytes + walk.payload, file->data.size - walk.payload);
    return true;
}

bool extract_payload(const struct hunt_case *file, size_t index, struct hunt_case *raw)
{
    const struct buffer *data = &file->data;
    case_init(raw);
    switch (case_format(file)) {
    case VLZ_FORMAT_XZ:
        return extract_xz(data, index, raw);
    case VLZ_FORMAT_LZIP:
        return extract_lzip(data, index, raw);
    case VLZ_FORMAT_LZMA:
        if (index > 0 || !read_lzma_header(data, raw))
            return false;
        buffer_append(&raw->data, data->bytes + LZMA_HEADER_SIZE, data->size - LZMA_HEADER_SIZE);
        return true;
    default:
        return false;
    }
}

static unsigned filters_of(const struct hunt_case *raw)
{
    unsigned used = 0;
    for (size_t i = 0; i < raw->filter_count; i++)
        used |= 1U << raw->filters[i].id;
    return used;
}

unsigned filters_in_use(const struct hunt_case *c)
{
    if (case_format(c) != VLZ_FORMAT_XZ)
        return filters_of(c);
    unsigned used = 0;
    struct hunt_case raw;
    struct walk walk = {.r = {c->data.bytes, c->data.size, 0}};
    while (next_block(&walk))
        if (read_block_header(&walk, &raw))
            used |= filters_of(&raw);
    return used;
}
