/* libvlz: a streaming decoder for .xz, .lzma, .lz and raw LZMA data.
 *
 * Any split of the input and of the output gives the same bytes and the same verdict, and whatever
 * can be decoded from the input so far comes out at once. A decoder serves one caller at a time;
 * different decoders share nothing. */
#ifndef VLZ_H
#define VLZ_H

#include "vlz/status.h"
#include "vlz/types.h"

#include "vlz/salvage.h"
#include "vlz/seek.h"
#include "vlz/source.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum vlz_action {
    VLZ_RUN = 0,   /* More input may follow. */
    VLZ_FINISH = 1 /* No input follows what this call is given. */
} vlz_action;

typedef enum vlz_option {
    VLZ_OPTION_FORMAT = 1,        /* A vlz_format. Default: VLZ_FORMAT_AUTO. */
    VLZ_OPTION_MEMORY_LIMIT = 2,  /* Bytes. Default: VLZ_UNLIMITED. */
    VLZ_OPTION_OUTPUT_LIMIT = 3,  /* That many bytes come out; one more is an error. */
    VLZ_OPTION_SINGLE_STREAM = 4, /* 1: end just past the first stream or member. */
    VLZ_OPTION_IGNORE_CHECK = 5,  /* 1: do not verify the checks of the decoded data. */

    /* For data after the last stream. Ignoring takes precedence. */
    VLZ_OPTION_IGNORE_TRAILING = 6, /* 1: decode all the streams, and ignore what follows. */
    VLZ_OPTION_SCAN_TRAILING = 7,   /* 1: after .lz, read it all, and fail if it shows a member. */

    /* For vlz_decode_range and vlz_reader_read. */
    VLZ_OPTION_TRUST_TRAILERS = 9, /* 1: do not decode .lz members to confirm their sizes. */

    /* For vlz_decode_source. Ranges and readers use threads too. */
    VLZ_OPTION_THREADS = 10,          /* Default: 1. 0 means every core that may be used. */
    VLZ_OPTION_THREAD_MEMORY = 11,    /* Use fewer threads rather than more bytes than this. */
    VLZ_OPTION_THREAD_THRESHOLD = 12, /* Work of fewer bytes than this starts no thread. */
    VLZ_OPTION_READ_TO_END = 13,      /* 1: the input ends where read_at does, not at its size. */

    /* For raw streams. */
    VLZ_OPTION_DICTIONARY_SIZE = 20, /* Default: 8 MiB. */
    VLZ_OPTION_LC = 21,              /* LZMA1: 0 to 8. Default: 3. */
    VLZ_OPTION_LP = 22,              /* LZMA1: 0 to 4. Default: 0. */
    VLZ_OPTION_PB = 23,              /* LZMA1: 0 to 4. Default: 2. */
    VLZ_OPTION_DECODED_SIZE = 24,    /* LZMA1. Default: VLZ_UNKNOWN, which needs an end marker. */
    VLZ_OPTION_NO_END_MARKER = 25    /* LZMA1. 1: refuse an end marker after a known size. */
} vlz_option;

typedef enum vlz_info {
    VLZ_INFO_TOTAL_IN = 1,      /* Bytes consumed. */
    VLZ_INFO_TOTAL_OUT = 2,     /* Bytes handed out. */
    VLZ_INFO_FORMAT = 3,        /* A vlz_format; VLZ_FORMAT_AUTO until it is known. */
    VLZ_INFO_MEMORY = 4,        /* Bytes allocated now. */
    VLZ_INFO_UNKNOWN_CHECK = 5, /* The ID of a check that could not be verified, or 0. */

    /* After VLZ_END. */
    VLZ_INFO_TRAILING_IN = 6,   /* How many of the bytes consumed were trailing data. */
    VLZ_INFO_TRAILING_ZEROS = 7 /* How many of those VLZ_OPTION_SCAN_TRAILING found to be zero. */
} vlz_info;

/* Returns NULL when there is no memory. A NULL allocator means the system's. */
VLZ_API vlz_decoder *vlz_decoder_new(const vlz_allocator *allocator);

/* Accepts NULL, and a decoder in any state. */
VLZ_API void vlz_decoder_free(vlz_decoder *decoder);

/* Makes ready for another input. Keeps the options, the filters and the memory. */
VLZ_API void vlz_decoder_reset(vlz_decoder *decoder);

/* Sets an option, before the first decoding call or after a reset. */
VLZ_API vlz_status vlz_decoder_set(vlz_decoder *decoder, vlz_option option, uint64_t value);

/* Appends one of up to three filters for a raw stream, in the encoder's order. The parameter is the
 * distance for Delta, and the start offset for the others. */
VLZ_API vlz_status vlz_decoder_add_filter(vlz_decoder *decoder, vlz_filter filter,
                                          uint32_t parameter);

/* Gives a raw stream the preset dictionary that it was encoded with, and copies what is in reach of
 * that. Call it after the options and the filters, and again after each reset. It serves
 * vlz_decode and vlz_decode_view. */
VLZ_API vlz_status vlz_decoder_preset(vlz_decoder *decoder, const uint8_t *bytes, size_t size);

/* Raises the memory limit, in any state. If vlz_decode or vlz_decode_view has given
 * VLZ_ERROR_MEMORY_LIMIT, the next call judges that header again, and goes on from there. A
 * vlz_decoder_preset that met the limit is not kept: reset, and give it again. */
VLZ_API vlz_status vlz_decoder_raise_limit(vlz_decoder *decoder, uint64_t limit);

/* Returns VLZ_UNKNOWN for an item that this release does not know. */
VLZ_API uint64_t vlz_decoder_get(const vlz_decoder *decoder, vlz_info info);

/* The fault that ended decoding. Never NULL: without one, its status is VLZ_OK. */
VLZ_API const vlz_error *vlz_decoder_error(const vlz_decoder *decoder);

/* Decodes until the input is used up, the output is full, or there is a verdict. All that precedes
 * a fault comes out before the fault is reported. Once given, VLZ_END or an error is repeated by
 * every later call, but see vlz_decoder_raise_limit. */
VLZ_API vlz_status vlz_decode(vlz_decoder *decoder, vlz_input *input, vlz_output *output,
                              vlz_action action);

/* The same with no copy: sets the view to the next decoded bytes. An empty view with VLZ_OK asks
 * for input. */
VLZ_API vlz_status vlz_decode_view(vlz_decoder *decoder, vlz_input *input, vlz_view *view,
                                   vlz_action action);

/* Decodes a whole .xz, .lzma or .lz input in one call. Returns VLZ_END on success. */
VLZ_API vlz_status vlz_decode_buffer(vlz_input *input, vlz_output *output);

#define VLZ_DETECT_SIZE 16

/* The format that the first VLZ_DETECT_SIZE bytes, or all of a shorter input, show;
 * VLZ_FORMAT_AUTO for none. */
VLZ_API vlz_format vlz_detect(const uint8_t *bytes, size_t size);

/* The release, such as "0.2.0". */
VLZ_API const char *vlz_version(void);

/* The build's modes, such as "normal" or "contracts, sanitizers (address,undefined)". */
VLZ_API const char *vlz_build_modes(void);

/* The CPU paths in use, such as "cmov, clmul, sha-ni" or "portable". */
VLZ_API const char *vlz_cpu_paths(void);

#ifdef __cplusplus
}
#endif

#endif
