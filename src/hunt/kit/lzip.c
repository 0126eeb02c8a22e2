#include "hunt/kit/lzip.h"

#include "digest/crc32.h"
#include "hunt/kit/lzma_writer.h"

enum {
    TRAILER_SIZE = 20 /* In version 1. */
};

void craft_member_header(struct buffer *file, unsigned version, unsigned dictionary_code)
{
    buffer_append_text(file, "LZIP");
    buffer_append_le(file, version, 1);
    buffer_append_le(file, dictionary_code, 1);
}

void craft_member_trailer(struct buffer *file, unsigned version, size_t member_size,
                          struct buffer data, size_t data_start, size_t lie)
{
    const size_t data_size = data.size - data_start;
    buffer_append_le(file, data_size > 0 ? vlz_crc32(0, data.bytes, data_start, data_size) : 0, 4);
    buffer_append_le(file, data_size + lie, 8);
    if (version > 0)
        buffer_append_le(file, member_size + TRAILER_SIZE, 8);
}

void craft_member_around(struct buffer *file, unsigned version, unsigned dictionary_code,
                         struct buffer lzma, struct buffer data)
{
    const size_t start = file->size;
    craft_member_header(file, version, dictionary_code);
    buffer_append(file, lzma.bytes, lzma.size);
    craft_member_trailer(file, version, file->size - start, data, 0, 0);
}

void craft_member(struct buffer *file, unsigned version, struct buffer data)
{
    struct buffer lzma = {0};
    craft_literals(&lzma, USUAL_PROPERTIES, data, true);
    craft_member_around(file, version, 12, lzma, data);
    buffer_free(&lzma);
}
