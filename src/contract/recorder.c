/* VLZ_TRACE=FILE: each call of the core, as JSON Lines. docs/contracts.md gives the format. */
#include "contract/recorder.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/trace.h"
#include "digest/crc32.h"

#ifdef VLZ_CONTRACTS

#define TRACE_VERSION 1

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

/* Returns false when there is no trace, or no longer one. */
static bool begin_record(const char *event, const struct codec *c)
{
    if (trace == NULL)
        return false;
    flockfile(trace);
    if (ferror(trace)) {
        funlockfile(trace);
        return false;
    }
    (void)fprintf(trace, "{\"version\":%d", TRACE_VERSION);
    put_word("event", event);
    if (c != NULL)
        (void)fprintf(trace, ",\"decoder\":\"%" PRIxPTR "\"", (uintptr_t)c);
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

static uint32_t digest_table(uint32_t crc, const uint16_t *probs, size_t at, size_t count)
{
    uint8_t bytes[2 * LITERAL_PROBS];
    for (size_t i = 0; i < count; i++) {
        bytes[2 * i] = (uint8_t)(probs[at + i] % 256);
        bytes[2 * i + 1] = (uint8_t)(probs[at + i] / 256);
    }
    return vlz_crc32(crc, bytes, 0, 2 * count);
}

/* Table by table, so that the digest does not depend on the gaps of a sanitizer build. */
static uint32_t digest_probs(const struct lzma_decoder *l)
{
    static const struct {
        size_t at;
        size_t count;
    } tables[] = {{PROBS_IS_MATCH, (size_t)LZMA_STATES * POS_STATES},
                  {PROBS_IS_REP, LZMA_STATES},
                  {PROBS_IS_REP0, LZMA_STATES},
                  {PROBS_IS_REP1, LZMA_STATES},
                  {PROBS_IS_REP2, LZMA_STATES},
                  {PROBS_IS_REP0_LONG, (size_t)LZMA_STATES * POS_STATES},
                  {PROBS_SLOT, 256},
                  {PROBS_SPECIAL, 115},
                  {PROBS_ALIGN, 16},
                  {PROBS_MATCH_LENGTH, LENGTH_PROBS},
                  {PROBS_REP_LENGTH, LENGTH_PROBS}};
    uint32_t crc = 0;
    for (size_t i = 0; i < sizeof tables / sizeof tables[0]; i++)
        crc = digest_table(crc, l->probs, tables[i].at, tables[i].count);
    const size_t end = lzma_probs_count(l->properties.lc + l->properties.lp);
    for (size_t at = PROBS_LITERAL; at < end; at += LITERAL_PROBS)
        crc = digest_table(crc, l->probs, at, LITERAL_PROBS);
    return crc;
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

void vlz_trace_start(const struct codec *c)
{
    if (!begin_record("start", c))
        return;
    put_word("format", c->stage == CODEC_LZMA2 ? "lzma2" : "lzma1");
    put_number("dictionary_size", c->window.reach);
    if (c->stage != CODEC_LZMA2) {
        put_number("lc", c->lzma.properties.lc);
        put_number("lp", c->lzma.properties.lp);
        put_number("pb", c->lzma.properties.pb);
        put_size("size", c->lzma.left);
    }
    end_record();
}

void vlz_trace_enter(const struct codec *c, const vlz_input *in, size_t room)
{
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
