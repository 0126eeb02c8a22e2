/* Listing an input, and reading parts of it. Part of vlz.h: include that.
 *
 * Each call here takes a decoder, which supplies the allocator and the options, and keeps the error
 * for vlz_decoder_error. The decoder is reset by each call, and must outlive what is made from it.
 * A source is copied; what its opaque pointer names must stay. */
#ifndef VLZ_SEEK_H
#define VLZ_SEEK_H

#include "source.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The streams and blocks of an input, as its indexes or trailers state them. An .lz member, or a
 * whole .lzma input, is one stream of one block. The library owns the structures that describe it,
 * and later releases may append members to them. */
typedef struct vlz_layout vlz_layout;

typedef struct vlz_layout_info {
    vlz_format format;
    uint32_t checks; /* Bit N is set if a stream has the check with ID N. */
    uint64_t stream_count;
    uint64_t block_count;
    uint64_t size; /* Of the whole input. */
    uint64_t decoded_size;
    uint64_t padding; /* The sum of the streams'. */
} vlz_layout_info;

typedef struct vlz_stream_info {
    uint64_t offset;
    uint64_t size;    /* Without the padding. */
    uint64_t padding; /* Stream padding, and any trailing data after the last stream. */
    uint64_t decoded_offset;
    uint64_t decoded_size;
    uint64_t first_block; /* Its index in the whole input. */
    uint64_t block_count;
    unsigned check; /* A vlz_check, or another ID below 16. */
} vlz_stream_info;

typedef struct vlz_block_info {
    uint64_t stream; /* Its stream's index. */
    uint64_t offset;
    uint64_t size;          /* Header, data, padding and check. */
    uint64_t unpadded_size; /* The same without the padding. */
    uint64_t decoded_offset;
    uint64_t decoded_size;
} vlz_block_info;

#define VLZ_FILTERS_MAX 3

/* What only a block's own header and check tell. */
typedef struct vlz_block_details {
    uint32_t header_size;
    uint32_t dictionary_size;
    uint64_t data_size;   /* The compressed data alone. */
    uint64_t memory;      /* The most that decoding it on one thread allocates. */
    int states_data_size; /* 1 if the header holds the compressed size. */
    int states_decoded_size;
    unsigned lc, lp, pb; /* For .lzma and .lz. */
    size_t filter_count; /* Those before LZMA2, in the encoder's order. */
    vlz_filter filters[VLZ_FILTERS_MAX];
    uint32_t filter_parameters[VLZ_FILTERS_MAX]; /* As for vlz_decoder_add_filter. */
    size_t check_size;
    uint8_t check_value[VLZ_CHECK_SIZE_MAX]; /* In the file's byte order. */
} vlz_block_details;

/* Reads the layout of a source that has read_at. Returns VLZ_OK, or an error and sets *layout to
 * NULL. Only an input that does not state all its sizes is decoded, to measure it: .lzma, .lz of
 * version 0 or whose trailers are in doubt, and .xz whose end is hidden by data that is to be ignored. The layout counts against the memory limit. */
VLZ_API vlz_status vlz_layout_read(vlz_decoder *decoder, const vlz_source *source,
                                   vlz_layout **layout);

/* The same, without the table of blocks and the memory that it takes. The summary and the streams count
 * the blocks, but the calls on a block find none. */
VLZ_API vlz_status vlz_layout_read_streams(vlz_decoder *decoder, const vlz_source *source,
                                           vlz_layout **layout);

/* Accepts NULL. */
VLZ_API void vlz_layout_free(vlz_layout *layout);

VLZ_API const vlz_layout_info *vlz_layout_summary(const vlz_layout *layout);

/* Indexes count from 0, over the whole input. Each returns NULL past the last. */
VLZ_API const vlz_stream_info *vlz_layout_stream(const vlz_layout *layout, uint64_t index);
VLZ_API const vlz_block_info *vlz_layout_block(const vlz_layout *layout, uint64_t index);

/* The index of the block that holds a decoded byte; the number of blocks if none does. */
VLZ_API uint64_t vlz_layout_find(const vlz_layout *layout, uint64_t decoded_offset);

/* Reads one block's header and stored check, and compares the header with the index. Returns VLZ_OK
 * or an error. The details stay until the next such call on the layout. */
VLZ_API vlz_status vlz_layout_read_details(vlz_layout *layout, uint64_t index,
                                           const vlz_block_details **details);

/* Reads decoded bytes at any offset. */
typedef struct vlz_reader vlz_reader;

/* Opens a source that has read_at. Returns VLZ_OK, or an error and sets *reader to NULL. The
 * decoder serves nothing else until the reader is freed. */
VLZ_API vlz_status vlz_reader_open(vlz_decoder *decoder, const vlz_source *source,
                                   vlz_reader **reader);

/* Accepts NULL. */
VLZ_API void vlz_reader_free(vlz_reader *reader);

/* The reader owns it. */
VLZ_API const vlz_layout *vlz_reader_layout(const vlz_reader *reader);

/* Appends the decoded bytes from offset on to the output. Returns VLZ_OK when that is full, VLZ_END
 * when the data ends first, or an error, after which other blocks can still be read. pos advances
 * only over bytes whose whole block has been verified. Reading on from where the last call stopped
 * does not start the block over. The output limit holds for the bytes of each call.
 *
 * An .lz member whose size cannot be confirmed also fails the reads of those after it, whose offsets
 * rest on that size, unless VLZ_OPTION_TRUST_TRAILERS is set. */
VLZ_API vlz_status vlz_reader_read(vlz_reader *reader, uint64_t offset, vlz_output *output);

/* Writes length decoded bytes (VLZ_UNLIMITED: all the rest) from start on, and verifies to their
 * ends the blocks that hold them. Returns VLZ_END on success. Where there is an index, only those
 * blocks are decoded, with threads; elsewhere all that precedes them is decoded and dropped. In .lz,
 * other members are decoded too, to confirm their sizes: see VLZ_OPTION_TRUST_TRAILERS.
 * With VLZ_OPTION_IGNORE_CHECK, decoding stops at the range's end.
 *
 * A negative start counts from the end, and needs read_at; one that falls before the data means 0.
 * If clipped is not NULL, *clipped tells whether the range reached outside the data. */
VLZ_API vlz_status vlz_decode_range(vlz_decoder *decoder, const vlz_source *source, int64_t start,
                                    uint64_t length, const vlz_sink *sink, int *clipped);

#ifdef __cplusplus
}
#endif

#endif
