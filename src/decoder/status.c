/* The words for each status, and for an error with its values and its place. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

#include "vlz.h"

/* What an error's stored and computed members mean. */
enum values {
    NO_VALUES,
    TWO_NUMBERS,
    TWO_CRCS,
    TWO_CHECKS,
    ONE_NUMBER,
    ONE_CODE,
    DECLARED_SIZE,
    LIMIT,
    LIMIT_AND_NEED,
};

struct wording {
    vlz_status status;
    enum values values;
    const char *name;
    const char *message;
};

#define WORDING(status, values, message)                                                           \
    {                                                                                              \
        status, values, #status, message                                                           \
    }

static const struct wording wordings[] = {
    WORDING(VLZ_OK, NO_VALUES, "no error"),
    WORDING(VLZ_END, NO_VALUES, "end of data"),

    WORDING(VLZ_ERROR_ARGUMENT, NO_VALUES, "invalid argument, or call out of order"),
    WORDING(VLZ_ERROR_OPTION, NO_VALUES, "unknown option, or value out of range"),
    WORDING(VLZ_ERROR_NO_MEMORY, NO_VALUES, "out of memory"),
    WORDING(VLZ_ERROR_MEMORY_LIMIT, LIMIT_AND_NEED, "memory limit is too low"),
    WORDING(VLZ_ERROR_OUTPUT_LIMIT, LIMIT, "decoded data exceeds the output limit"),
    WORDING(VLZ_ERROR_OUTPUT_FULL, NO_VALUES, "output buffer is too small"),
    WORDING(VLZ_ERROR_READ, NO_VALUES, "read error"),
    WORDING(VLZ_ERROR_WRITE, NO_VALUES, "write error"),
    WORDING(VLZ_ERROR_NOT_SEEKABLE, NO_VALUES, "input is not seekable"),

    WORDING(VLZ_ERROR_FORMAT, NO_VALUES, "file format not recognized"),
    WORDING(VLZ_ERROR_TRUNCATED, NO_VALUES, "input is truncated"),
    WORDING(VLZ_ERROR_TRAILING_GARBAGE, NO_VALUES, "trailing garbage after the compressed data"),

    WORDING(VLZ_ERROR_RANGE_PREFIX, NO_VALUES, "LZMA data does not start with a zero byte"),
    WORDING(VLZ_ERROR_RANGE_END, NO_VALUES, "LZMA range coder does not end with the data"),
    WORDING(VLZ_ERROR_DISTANCE, NO_VALUES, "match distance reaches past the decoded history"),
    WORDING(VLZ_ERROR_MATCH_OVERRUN, NO_VALUES, "match runs past the declared size"),
    WORDING(VLZ_ERROR_DATA_OVERRUN, NO_VALUES, "LZMA data goes on past the declared size"),
    WORDING(VLZ_ERROR_EARLY_END_MARKER, NO_VALUES, "end marker comes before the declared size"),
    WORDING(VLZ_ERROR_STRAY_END_MARKER, NO_VALUES, "end marker where the format allows none"),

    WORDING(VLZ_ERROR_CHUNK_CONTROL, NO_VALUES, "LZMA2 control byte is invalid"),
    WORDING(VLZ_ERROR_CHUNK_NO_RESET, NO_VALUES, "first LZMA2 chunk does not reset the dictionary"),
    WORDING(VLZ_ERROR_CHUNK_NO_PROPERTIES, NO_VALUES, "LZMA2 chunk lacks its properties"),
    WORDING(VLZ_ERROR_CHUNK_PROPERTIES, NO_VALUES, "LZMA2 chunk has invalid properties"),
    WORDING(VLZ_ERROR_CHUNK_TOO_SHORT, NO_VALUES, "LZMA2 chunk ends before its data does"),
    WORDING(VLZ_ERROR_CHUNK_TOO_LONG, NO_VALUES, "LZMA2 chunk goes on after its data ends"),

    WORDING(VLZ_ERROR_CHECK, TWO_CHECKS, "integrity check failed"),

    WORDING(VLZ_ERROR_STREAM_HEADER_CRC, TWO_CRCS, "stream header CRC32 does not match"),
    WORDING(VLZ_ERROR_STREAM_FLAGS, ONE_CODE, "unsupported stream flags"),
    WORDING(VLZ_ERROR_STREAM_PADDING, ONE_NUMBER, "stream padding is not a multiple of four bytes"),
    WORDING(VLZ_ERROR_FOOTER_MAGIC, NO_VALUES, "stream footer has the wrong magic bytes"),
    WORDING(VLZ_ERROR_FOOTER_CRC, TWO_CRCS, "stream footer CRC32 does not match"),
    WORDING(VLZ_ERROR_FOOTER_FLAGS, TWO_NUMBERS, "stream footer and header name different checks"),
    WORDING(VLZ_ERROR_BACKWARD_SIZE, TWO_NUMBERS, "stream footer has the wrong index size"),
    WORDING(VLZ_ERROR_INTEGER, NO_VALUES, "variable-length integer is malformed"),

    WORDING(VLZ_ERROR_BLOCK_HEADER_CRC, TWO_CRCS, "block header CRC32 does not match"),
    WORDING(VLZ_ERROR_BLOCK_FLAGS, ONE_CODE, "unsupported block flags"),
    WORDING(VLZ_ERROR_BLOCK_HEADER_SHORT, NO_VALUES, "block header ends inside a field"),
    WORDING(VLZ_ERROR_BLOCK_HEADER_PADDING, NO_VALUES, "block header padding is not zero"),
    WORDING(VLZ_ERROR_BLOCK_SIZE_FIELD, ONE_NUMBER,
            "block header has an impossible compressed size"),
    WORDING(VLZ_ERROR_FILTER_UNKNOWN, ONE_CODE, "unsupported filter"),
    WORDING(VLZ_ERROR_FILTER_ORDER, ONE_CODE, "filter is out of place in its chain"),
    WORDING(VLZ_ERROR_FILTER_PROPERTIES, ONE_CODE, "invalid properties for the filter"),
    WORDING(VLZ_ERROR_COMPRESSED_OVERRUN, DECLARED_SIZE, "block goes on past its compressed size"),
    WORDING(VLZ_ERROR_COMPRESSED_UNDERRUN, TWO_NUMBERS, "block ends before its compressed size"),
    WORDING(VLZ_ERROR_DECODED_OVERRUN, DECLARED_SIZE,
            "block decodes to more than its uncompressed size"),
    WORDING(VLZ_ERROR_DECODED_UNDERRUN, TWO_NUMBERS,
            "block decodes to less than its uncompressed size"),
    WORDING(VLZ_ERROR_BLOCK_PADDING, NO_VALUES, "block padding is not zero"),

    WORDING(VLZ_ERROR_INDEX_COUNT, TWO_NUMBERS, "index has the wrong number of records"),
    WORDING(VLZ_ERROR_INDEX_RECORD, ONE_NUMBER, "index record has an impossible size"),
    WORDING(VLZ_ERROR_INDEX_COMPRESSED, TWO_NUMBERS,
            "index has the wrong total of compressed sizes"),
    WORDING(VLZ_ERROR_INDEX_DECODED, TWO_NUMBERS,
            "index has the wrong total of uncompressed sizes"),
    WORDING(VLZ_ERROR_INDEX_MISMATCH, NO_VALUES, "index records do not match the blocks"),
    WORDING(VLZ_ERROR_INDEX_PADDING, NO_VALUES, "index padding is not zero"),
    WORDING(VLZ_ERROR_INDEX_CRC, TWO_CRCS, "index CRC32 does not match"),

    WORDING(VLZ_ERROR_LZIP_VERSION, ONE_NUMBER, "unsupported .lz version"),
    WORDING(VLZ_ERROR_LZIP_DICTIONARY, ONE_CODE, ".lz dictionary size is out of range"),
    WORDING(VLZ_ERROR_LZIP_DATA_SIZE, TWO_NUMBERS, ".lz trailer has the wrong data size"),
    WORDING(VLZ_ERROR_LZIP_MEMBER_SIZE, TWO_NUMBERS, ".lz trailer has the wrong member size"),
    WORDING(VLZ_ERROR_LZIP_MAGIC, NO_VALUES, ".lz member has a damaged header"),
    WORDING(VLZ_ERROR_LZIP_SYNC_FLUSH, NO_VALUES,
            ".lz member has an unsupported sync flush marker"),

    WORDING(VLZ_ERROR_LZMA_PADDING, NO_VALUES, "zeros follow a .lzma stream"),
    WORDING(VLZ_ERROR_LZMA_STREAMS, NO_VALUES, "too many short .lzma streams with lc + lp above 4"),
};

static const struct wording *wording_of(vlz_status status)
{
    static const struct wording unknown = {VLZ_OK, NO_VALUES, "VLZ_UNKNOWN_STATUS",
                                           "unknown error"};
    for (size_t i = 0; i < sizeof wordings / sizeof wordings[0]; i++)
        if (wordings[i].status == status)
            return &wordings[i];
    return &unknown;
}

const char *vlz_status_name(vlz_status status)
{
    return wording_of(status)->name;
}

const char *vlz_status_message(vlz_status status)
{
    return wording_of(status)->message;
}

/* A line that is cut to fit, while its full length is counted. */
struct line {
    char *text;
    size_t size;
    size_t length;
};

__attribute__((format(printf, 2, 3))) static void add(struct line *line, const char *format, ...)
{
    const bool fits = line->length < line->size;
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(fits ? line->text + line->length : NULL,
                                 fits ? line->size - line->length : 0, format, arguments);
    va_end(arguments);
    line->length += length > 0 ? (size_t)length : 0;
}

/* A CRC is shown as a number, as other tools show it; a longer check, in the order of its bytes. */
static void add_check(struct line *line, const uint8_t *bytes, size_t size)
{
    if (size > VLZ_CHECK_SIZE_MAX)
        size = VLZ_CHECK_SIZE_MAX;
    for (size_t i = 0; i < size; i++)
        add(line, "%02x", bytes[size <= sizeof(uint64_t) ? size - 1 - i : i]);
}

static void add_checks(struct line *line, const vlz_error *error)
{
    const char *name = error->check == VLZ_CHECK_CRC32   ? "CRC32"
                       : error->check == VLZ_CHECK_CRC64 ? "CRC64"
                                                         : "SHA-256";
    add(line, " (%s: stored ", name);
    add_check(line, error->stored_check, error->check_size);
    add(line, ", computed ");
    add_check(line, error->computed_check, error->check_size);
    add(line, ")");
}

/* Rounded up, so that the figure is enough when it is given as the limit. */
static void add_memory(struct line *line, uint64_t limit, uint64_t needed)
{
    const uint64_t mib = UINT64_C(1) << 20;
    add(line, " (%" PRIu64 " MiB needed, %" PRIu64 " bytes exactly; the limit is %" PRIu64 ")",
        needed / mib + (needed % mib != 0), needed, limit);
}

static void add_values(struct line *line, const vlz_error *error, enum values values)
{
    const uint64_t stored = error->stored;
    /* Reading from the end can find a fault without finding the numbers that disagree. */
    if ((values == TWO_NUMBERS || values == ONE_NUMBER) && stored == 0 && error->computed == 0)
        return;
    switch (values) {
    case NO_VALUES:
        break;
    case TWO_NUMBERS:
        add(line, " (stored %" PRIu64 ", found %" PRIu64 ")", stored, error->computed);
        break;
    case TWO_CRCS:
        add(line, " (stored %08" PRIx64 ", computed %08" PRIx64 ")", stored, error->computed);
        break;
    case TWO_CHECKS:
        add_checks(line, error);
        break;
    case ONE_NUMBER:
        add(line, " (%" PRIu64 ")", stored);
        break;
    case ONE_CODE:
        add(line, " (0x%02" PRIx64 ")", stored);
        break;
    case DECLARED_SIZE:
        add(line, " (stored %" PRIu64 ")", stored);
        break;
    case LIMIT:
        add(line, " (%" PRIu64 " bytes)", stored);
        break;
    case LIMIT_AND_NEED:
        add_memory(line, stored, error->computed);
        break;
    }
}

static void add_place(struct line *line, const vlz_error *error)
{
    add(line, " at offset %" PRIu64, error->offset);
    if (error->stream != 0)
        add(line, ", stream %" PRIu64, error->stream);
    if (error->block != 0)
        add(line, ", block %" PRIu64, error->block);
    add(line, "; %" PRIu64 " byte%s written", error->written, error->written == 1 ? "" : "s");
}

size_t vlz_error_format(const vlz_error *error, char *text, size_t size)
{
    struct line line = {.size = text != NULL ? size : 0};
    line.text = text;
    const vlz_status status = error != NULL ? error->status : VLZ_ERROR_ARGUMENT;
    const struct wording *wording = wording_of(status);
    add(&line, "%s", wording->message);
    if (error != NULL && status > VLZ_ERROR_OPTION) {
        add_values(&line, error, wording->values);
        add_place(&line, error);
    }
    return line.length;
}
