/* The state of a salvage, and the steps that all formats share.
 *
 * Salvage reads forwards, one block or member at a time. After a fault it goes on at the first of:
 * the place that the map gives, the place that the block's header gives, and the next landmark. */
#ifndef VLZ_SALVAGE_STATE_H
#define VLZ_SALVAGE_STATE_H

#include "digest/cpu.h"
#include "format/locate.h"
#include "parallel/source_buffer.h"
#include "seek/failure.h"
#include "seek/layout.h"
#include "seek/limited_sink.h"

/* How far a search goes back from a fault. Damage can make a decoder run on into the next block
 * before it notices: in .xz, by up to the 64 KiB of a chunk or two. */
#define RESCUE_HISTORY (192U << 10)

enum expectation {
    EXPECT_STREAM,
    EXPECT_BLOCK, /* Or the index. */
    EXPECT_MEMBER,
    EXPECT_NOTHING,
};

/* What is known of the .xz stream that is being read. */
struct rescued_stream {
    uint32_t check;
    bool knows_check;
    bool is_whole;         /* Its header and all its blocks so far were sound. */
    uint64_t blocks;       /* Met so far. */
    uint64_t records_size; /* What they take in the index. */
    struct index_hash ledger;
};

struct rescue {
    vlz_decoder *decoder;
    struct limited_sink out;
    struct source_buffer input;
    vlz_layout *map; /* The streams whose indexes or trailers survive. NULL on a pipe. */
    bool fills;      /* With zeros. */
    vlz_extent_function *report;
    void *opaque;

    vlz_format format; /* VLZ_FORMAT_AUTO until a landmark tells. */
    enum expectation expected;
    uint64_t offset;
    uint64_t streams; /* Met so far. */
    uint64_t reread;  /* The bytes that it has gone back over. */
    uint32_t unknown_check;
    struct rescued_stream stream;

    vlz_error error; /* The first fault, or the failure that stopped it. */
    bool is_stopped;
};

/* One go at decoding a block or a member. */
struct attempt {
    struct container_entry entry;
    const vlz_block_info *mapped; /* What the map says of it, or NULL. */
    vlz_view header;              /* To be read in place of its first bytes, if not empty. */
    struct digest *digests;       /* To be computed over its data. */
    size_t digest_count;

    vlz_status status;
    uint64_t end;     /* Of what was read. */
    uint64_t written; /* Decoded bytes that went to the sink. */
};

/* Where a search ended. SCAN_NONE is the end of the input. */
struct finding {
    uint64_t offset;
    enum scan_match landmark;
};

/* At least that many bytes from the offset on, unless the input ends first. */
static inline vlz_view rescue_view(struct rescue *rescue, uint64_t offset, size_t wanted)
{
    rescue->input.kept = excess(offset, RESCUE_HISTORY);
    return vlz_buffer_fill(&rescue->input, offset, wanted);
}

/* The first offset that can still be read. */
static inline uint64_t rescue_earliest(const struct rescue *rescue)
{
    return rescue->input.source.read_at != NULL ? 0 : rescue->input.start;
}

/* The bytes that an index takes for a number. */
static inline uint64_t vli_size(uint64_t value)
{
    uint64_t size = 1;
    for (; value >= 0x80; value >>= 7)
        size++;
    return size;
}

/* Builds the map for the format. If that is not known, it is of the first that has any. */
void vlz_rescue_map(struct rescue *rescue);

/* What the map says of the block that starts at the offset, or NULL. */
const vlz_block_info *vlz_rescue_mapped(const struct rescue *rescue, uint64_t offset);

/* Where the map's first block at or after the offset starts, or VLZ_UNKNOWN. */
uint64_t vlz_rescue_next_mapped(const struct rescue *rescue, uint64_t offset);

bool vlz_rescue_goes_on(const struct rescue *rescue);

/* Keeps the first fault for the caller. */
void vlz_rescue_note(struct rescue *rescue, struct fault fault);

/* Stops, because of the decoder's error. */
void vlz_rescue_stop(struct rescue *rescue);

/* Decodes into the sink. Returns false if the salvage must stop. */
bool vlz_rescue_attempt(struct rescue *rescue, struct attempt *attempt);

/* Whether the attempt's data is all there, and has passed any check. */
bool vlz_rescue_is_intact(const struct attempt *attempt);

/* Reports what an attempt wrote, if anything, as the input up to `end`. */
void vlz_rescue_report_data(struct rescue *rescue, const struct attempt *attempt, uint64_t end,
                            bool is_verified);

/* Reports a failed attempt at the input up to `end`, which held that much data or VLZ_UNKNOWN: what
 * it wrote, and what is lost. */
void vlz_rescue_report_failure(struct rescue *rescue, const struct attempt *attempt, uint64_t end,
                               uint64_t decoded_size);

/* Reports input that gave no data: VLZ_EXTENT_FRAMING, or VLZ_EXTENT_LOST of an unknown size. */
void vlz_rescue_report_gap(struct rescue *rescue, vlz_extent_kind kind, uint64_t from, uint64_t to,
                           vlz_status cause);

/* Returns the target, having read up to `reached`; or a later offset, if going back so far is not
 * possible, or would make the time more than linear. */
uint64_t vlz_rescue_go_back(struct rescue *rescue, uint64_t target, uint64_t reached);

/* Where to search from, after a fault in what starts at `start`. */
uint64_t vlz_rescue_search_start(struct rescue *rescue, uint64_t start, uint64_t reached);

/* The first landmark from `from` on. If there is none before `limit`, a block or member is taken to
 * start there. */
struct finding vlz_rescue_search(struct rescue *rescue, uint64_t from, uint64_t limit);

/* Goes on at what was found. */
void vlz_rescue_resume(struct rescue *rescue, struct finding finding);

/* Each reads what is expected, or deals with its absence. */
void vlz_rescue_stream(struct rescue *rescue);
void vlz_rescue_block(struct rescue *rescue);
void vlz_rescue_index(struct rescue *rescue);
void vlz_rescue_member(struct rescue *rescue);

/* Goes on after finding neither a block nor an index at the offset, having read up to `reached`. */
void vlz_rescue_skip_unknown(struct rescue *rescue, uint64_t reached, vlz_status cause);

#endif
