/* VLZ_TRACE=FILE: each call of the core, as JSON Lines. docs/traces.md gives the format. */
#include "contract/recorder.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/codec.h"
#include "core/trace.h"

#ifdef VLZ_CONTRACTS

#define TRACE_VERSION 1
#define DIGEST_FACTOR UINT64_C(0x9E3779B97F4A7C15)

/* Input that is recorded beyond what a call consumed: it may have looked at one more symbol. */
#define LOOKAHEAD 48

/* Set before main, and then only read. Its lock keeps the lines of different threads apart. */
static FILE *trace;

/* Where the input stood when this thread's call was entered. */
static _Thread_local size_t entry_pos;

/* Before main, because a program may give up the right to open files. */
__attribute__((constructor)) static void open_trace(void)
{
    const char *path = getenv("VLZ_TRACE");
    if (path == NULL || path[0] == '\0' || getuid() != geteuid() || getgid() != getegid())
        return;
    trace = fopen(path, "we");
    if (trace == NULL)
        (void)fprintf(stderr, "libvlz: cannot open VLZ_TRACE: %s\n", strerror(errno));
}

static void put_number(const char *name, uint64_t value)
{
    (void)fprintf(trace, ",\"%s\":%" PRIu64, name, value);
}

static void put_literal(const char *name, const char *value)
{
    (void)fprintf(trace, ",\"%s\":%s", name, value);
}

static void put_size(const char *name, uint64_t value)
{
    if (value == VLZ_UNKNOWN)
        put_literal(name, "null");
    else
        put_number(name, value);
}

/* The value is an identifier, so nothing in it needs an escape. */
static void put_word(const char *name, const char *value)
{
    (void)fprintf(trace, ",\"%s\":\"%s\"", name, value);
}

static void put_bytes(const char *name, const uint8_t *bytes, size_t at, size_t count)
{
    (void)fprintf(trace, ",\"%s\":\"", name);
    for (size_t i = at; i < at + count; i++) {
        (void)putc_unlocked("0123456789abcdef"[bytes[i] / 16], trace);
        (void)putc_unlocked("0123456789abcdef"[bytes[i] % 16], trace);
    }
    (void)putc_unlocked('"', trace);
}

/* Returns false when there is no trace, or no longer one. A codec with no probabilities has no name
 * yet, and can only ask for them. */
static bool begin_record(const char *event, const struct codec *c)
{
    if (trace == NULL || (c != NULL && c->lzma.probs == NULL))
        return false;
    flockfile(trace);
    if (ferror(trace)) {
        funlockfile(trace);
        return false;
    }
    (void)fprintf(trace, "{\"version\":%d", TRACE_VERSION);
    put_word("event", event);
    /* Threads move a codec from place to place, but its probabilities stay where they are. */
    if (c != NULL)
        (void)fprintf(trace, ",\"decoder\":\"%" PRIxPTR "\"", (uintptr_t)c->lzma.probs);
    return true;
}

/* Each line is flushed, since a trace matters most when the program crashes. */
static void end_record(void)
{
    (void)fputs("}\n", trace);
    if (fflush(trace) != 0 || ferror(trace))
        (void)fprintf(stderr, "libvlz: cannot write VLZ_TRACE: %s\n", strerror(errno));
    funlockfile(trace);
}

/* A sum, because the order within a table is the decoder's own affair. */
static uint32_t digest_table(uint64_t number, const uint16_t *probs, size_t at, size_t end)
{
    uint32_t sum = 0;
    for (; at < end; at++) {
        const uint64_t key = number * 2048 + probs[at];
        if (probs[at] != PROB_INITIAL)
            sum += (uint32_t)(key * key * key * DIGEST_FACTOR >> 32);
    }
    return sum;
}

static uint32_t digest_probs(const struct lzma_decoder *l)
{
    static const size_t starts[] = {PROBS_IS_MATCH,     PROBS_IS_REP,     PROBS_IS_REP0,
                                    PROBS_IS_REP1,      PROBS_IS_REP2,    PROBS_IS_REP0_LONG,
                                    PROBS_SLOT,         PROBS_SPECIAL,    PROBS_ALIGN,
                                    PROBS_MATCH_LENGTH, PROBS_REP_LENGTH, PROBS_LITERAL};
    uint32_t sum = 0;
    size_t number = 0;
    for (; starts[number] != PROBS_LITERAL; number++)
        sum += digest_table(number, l->probs, starts[number], starts[number + 1] - PROBS_GAP);
    const size_t end = lzma_probs_count(l->properties.lc + l->properties.lp);
    for (size_t at = PROBS_LITERAL; at < end; at += LITERAL_PROBS)
        sum += digest_table(number++, l->probs, at, at + LITERAL_PROBS);
    return sum;
}

static void put_lzma(const struct lzma_decoder *l)
{
    static const char *const stages[] = {[LZMA_UNSET] = "unset",
                                         [LZMA_IDLE] = "idle",
                                         [LZMA_PREFIX] = "prefix",
                                         [LZMA_SYMBOLS] = "symbols",
                                         [LZMA_MARKED] = "marked"};
    put_word("lzma_stage", stages[l->stage]);
    if (l->stage == LZMA_UNSET)
        return;
    put_number("range", l->range);
    put_number("code", l->code);
    put_size("left", l->left);
    put_number("carried", l->carry_size);
    put_number("state", l->recent.state);
    (void)fprintf(trace, ",\"distances\":[%" PRIu32 ",%" PRIu32 ",%" PRIu32 ",%" PRIu32 "]",
                  l->recent.rep0, l->recent.rep1, l->recent.rep2, l->recent.rep3);
    put_number("pending", l->pending);
    put_number("probs", digest_probs(l));
}

static void put_lzma2(const struct lzma2_decoder *f)
{
    static const char *const stages[] = {[LZMA2_CONTROL] = "control",
                                         [LZMA2_HEADER] = "header",
                                         [LZMA2_STORED] = "stored",
                                         [LZMA2_COMPRESSED] = "compressed",
                                         [LZMA2_STOPPED] = "stopped"};
    put_word("lzma2_stage", stages[f->stage]);
    put_number("chunk_left", f->chunk_left);
    put_literal("reset_owed", f->reset_owed ? "true" : "false");
    put_literal("properties_owed", f->properties_owed ? "true" : "false");
}

static void put_state(const struct codec *c)
{
    static const char *const stages[] = {[CODEC_STOPPED] = "stopped",
                                         [CODEC_LZMA1_FRESH] = "fresh",
                                         [CODEC_LZMA1] = "lzma1",
                                         [CODEC_LZMA2] = "lzma2"};
    const struct window *w = &c->window;
    const size_t written = w->pos - w->floor + w->behind;
    put_word("stage", stages[c->stage]);
    put_number("capacity", w->capacity);
    put_number("window_pos", w->pos);
    put_number("history", written < w->reach ? written : w->reach);
    put_number("position_low_bits", (w->pos + w->phase) % WINDOW_ALIGN);
    if (c->stage == CODEC_LZMA2)
        put_lzma2(&c->lzma2);
    put_lzma(&c->lzma);
}

/* A stream's start is recorded at its calls, until one consumes something: only by then has the
 * codec the memory that names it. */
void vlz_trace_start(const struct codec *c)
{
    const bool untouched =
        c->stage == CODEC_LZMA1_FRESH || (c->stage == CODEC_LZMA2 && c->lzma2.reset_owed);
    if (!untouched || !begin_record("start", c))
        return;
    put_word("format", c->stage == CODEC_LZMA2 ? "lzma2" : "lzma1");
    put_number("dictionary_size", c->window.reach);
    if (c->stage != CODEC_LZMA2) {
        put_number("lc", c->lzma.properties.lc);
        put_number("lp", c->lzma.properties.lp);
        put_number("pb", c->lzma.properties.pb);
        put_size("size", c->lzma.left);
        put_literal("marker_allowed", c->lzma.marker_allowed ? "true" : "false");
    }
    put_bytes("preset", c->window.bytes, 0, c->window.pos);
    end_record();
}

void vlz_trace_enter(const struct codec *c, const vlz_input *in, size_t room)
{
    vlz_trace_start(c);
    if (!begin_record("entry", c))
        return;
    entry_pos = in->pos;
    put_number("available", in->size - in->pos);
    put_number("room", room);
    put_state(c);
    end_record();
}

void vlz_trace_return(const struct codec *c, const vlz_input *in, struct codec_result result)
{
    static const char *const needs[] = {[CODEC_NEEDS_NOTHING] = "nothing",
                                        [CODEC_NEEDS_PROBS] = "probs",
                                        [CODEC_NEEDS_WINDOW] = "window"};
    if (!begin_record("return", c))
        return;
    const size_t ahead = in->size - in->pos < LOOKAHEAD ? in->size - in->pos : LOOKAHEAD;
    put_number("status", result.status);
    put_word("need", needs[result.need]);
    put_number("consumed", in->pos - entry_pos);
    put_state(c);
    put_bytes("input", in->bytes, entry_pos, in->pos - entry_pos + ahead);
    put_bytes("output", c->window.bytes, c->window.pos - result.produced, result.produced);
    end_record();
}

void vlz_trace_violation(const char *function, const char *clause)
{
    if (!begin_record("violation", NULL))
        return;
    put_word("function", function);
    put_word("clause", clause);
    end_record();
}

#endif
