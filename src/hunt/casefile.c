#include "hunt/casefile.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "vlzhunt-case"
#define BLANKS " \t\r"

/* By bit of enum step_flag. STEP_RESET has a line of its own. */
static const char *const flag_words[] = {"null-in", "null-out", "finish", "view", "offset"};

void casefile_write_head(FILE *file)
{
    fputs(MAGIC " 2\n", file);
}

static void write_step(FILE *file, struct step step)
{
    if (step.flags & STEP_RESET) {
        fputs("reset\n", file);
        return;
    }
    if (step.flags & STEP_LIMIT) {
        fprintf(file, "limit %" PRIu64 "\n", step.in);
        return;
    }
    const char *word = step.flags & STEP_UPTO ? "upto" : "in";
    if (step.in == STEP_ALL)
        fprintf(file, "call %s all out %" PRIu64, word, step.out);
    else
        fprintf(file, "call %s %" PRIu64 " out %" PRIu64, word, step.in, step.out);
    for (size_t bit = 0; bit < COUNT_OF(flag_words); bit++)
        if (step.flags & (1U << bit))
            fprintf(file, " %s", flag_words[bit]);
    fputc('\n', file);
}

void casefile_write_schedule(FILE *file, const struct hunt_case *c, const char *indent)
{
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct setting_rule *rule = &setting_rules[i];
        if (c->settings[i] == rule->preset)
            continue;
        if (rule->words != NULL)
            fprintf(file, "%s%s %s\n", indent, rule->name, rule->words[c->settings[i]]);
        else
            fprintf(file, "%s%s %" PRIu64 "\n", indent, rule->name, c->settings[i]);
    }
    for (size_t i = 0; i < c->filter_count; i++)
        fprintf(file, "%sfilter %u %" PRIu32 "\n", indent, (unsigned)c->filters[i].id,
                c->filters[i].parameter);
    for (size_t i = 0; i < case_total_steps(c); i++) {
        if (i == case_total_steps(c) - c->loop)
            fprintf(file, "%sloop\n", indent);
        fputs(indent, file);
        write_step(file, case_step(c, i));
    }
}

static void write_bytes(FILE *file, const char *keyword, const struct buffer *bytes)
{
    for (size_t at = 0; at < bytes->size; at += 24) {
        fputs(keyword, file);
        for (size_t i = at; i < smaller(at + 24, bytes->size); i++)
            fprintf(file, " %02x", bytes->bytes[i]);
        fputc('\n', file);
    }
}

void casefile_write(FILE *file, const struct hunt_case *c, const char *targets)
{
    fprintf(file, "target %s\n", targets);
    casefile_write_schedule(file, c, "");
    write_bytes(file, "preset", &c->preset);
    write_bytes(file, "data", &c->data);
}

struct parser {
    const char *path;
    size_t line;
    char *rest; /* Of the line. */
    bool looping;
    bool is_version_2;
    struct hunt_case *c;
};

static void require(const struct parser *p, bool condition, const char *problem)
{
    if (!condition)
        fatal("%s: line %zu: %s", p->path, p->line, problem);
}

/* Empty at the end of the line. */
static const char *next_word(struct parser *p)
{
    char *word = p->rest + strspn(p->rest, BLANKS);
    p->rest = word + strcspn(word, BLANKS);
    if (*p->rest != '\0')
        *p->rest++ = '\0';
    return word;
}

static uint64_t number_in(const struct parser *p, const char *word, uint64_t maximum)
{
    uint64_t value = 0;
    require(p, parse_number(word, &value) && value <= maximum, "bad or missing number");
    return value;
}

static size_t index_in(const struct parser *p, const char *word, const char *const *words,
                       size_t count)
{
    size_t i = 0;
    while (i < count && strcmp(word, words[i]) != 0)
        i++;
    require(p, i < count, "unknown or missing word");
    return i;
}

static void make_room_for_steps(struct parser *p)
{
    struct hunt_case *c = p->c;
    if (p->is_version_2 && c->loop == 0) {
        buffer_append(&c->earlier, c->steps, c->step_count * sizeof c->steps[0]);
        c->step_count = 0;
    }
}

static void add_step(struct parser *p, uint64_t in, size_t out, unsigned flags)
{
    struct hunt_case *c = p->c;
    if (c->step_count == CASE_STEPS_MAX)
        make_room_for_steps(p);
    require(p, c->step_count < CASE_STEPS_MAX, "too many steps");
    c->steps[c->step_count++] = (struct step){in, out, flags};
    c->loop += p->looping;
}

static void read_call(struct parser *p)
{
    static const char usage[] = "expected 'call in BYTES out BYTES'";
    const char *word = next_word(p);
    unsigned flags = strcmp(word, "upto") == 0 ? STEP_UPTO : 0;
    require(p, flags != 0 || strcmp(word, "in") == 0, usage);
    word = next_word(p);
    const uint64_t in = strcmp(word, "all") == 0 ? STEP_ALL : number_in(p, word, STEP_ALL);
    require(p, strcmp(next_word(p), "out") == 0, usage);
    const uint64_t out = number_in(p, next_word(p), STEP_ROOM_MAX);
    for (word = next_word(p); *word != '\0'; word = next_word(p))
        flags |= 1U << index_in(p, word, flag_words, COUNT_OF(flag_words));
    add_step(p, in, (size_t)out, flags);
}

static void read_bytes(struct parser *p, struct buffer *bytes)
{
    for (const char *word = next_word(p); *word != '\0'; word = next_word(p)) {
        require(p, strspn(word, "0123456789abcdefABCDEF") == 2 && word[2] == '\0',
                "expected bytes of two hexadecimal digits");
        const uint8_t byte = (uint8_t)strtoul(word, NULL, 16);
        buffer_append(bytes, &byte, 1);
    }
}

static void read_filter(struct parser *p)
{
    require(p, p->c->filter_count < CASE_FILTERS_MAX, "too many filters");
    const uint64_t id = number_in(p, next_word(p), VLZ_FILTER_RISCV);
    require(p, id >= VLZ_FILTER_DELTA, "unknown filter");
    const uint64_t parameter = number_in(p, next_word(p), UINT32_MAX);
    p->c->filters[p->c->filter_count++] = (struct case_filter){(vlz_filter)id, (uint32_t)parameter};
}

static void read_setting(struct parser *p, const char *name)
{
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct setting_rule *rule = &setting_rules[i];
        if (strcmp(name, rule->name) != 0)
            continue;
        const char *word = next_word(p);
        p->c->settings[i] = rule->words != NULL
                                ? index_in(p, word, rule->words, (size_t)rule->maximum + 1)
                                : number_in(p, word, rule->maximum);
        return;
    }
    require(p, false, "unknown keyword");
}

static void read_comment(struct parser *p, struct saved_case *saved)
{
    if (p->line - 2 < COUNT_OF(saved->comments))
        snprintf(saved->comments[p->line - 2], sizeof saved->comments[0], "%.*s",
                 (int)strcspn(p->rest, "\r"), p->rest);
    recurrence_read(&saved->recurrence, p->rest);
}

static void read_line(struct parser *p, struct saved_case *saved)
{
    const char *keyword = next_word(p);
    if (p->line == 1) {
        require(p, strcmp(keyword, MAGIC) == 0, "not a case file");
        const char *version = next_word(p);
        p->is_version_2 = strcmp(version, "2") == 0;
        require(p, p->is_version_2 || strcmp(version, "1") == 0,
                "this vlzhunt reads only versions 1 and 2");
    } else if (*keyword == '#' || *keyword == '\0') {
        read_comment(p, saved);
        return;
    } else if (strcmp(keyword, "target") == 0) {
        snprintf(saved->targets, sizeof saved->targets, "%s", next_word(p));
    } else if (strcmp(keyword, "call") == 0) {
        read_call(p);
    } else if (strcmp(keyword, "reset") == 0) {
        add_step(p, 0, 0, STEP_RESET);
    } else if (strcmp(keyword, "loop") == 0) {
        make_room_for_steps(p);
        p->looping = true;
    } else if (strcmp(keyword, "data") == 0) {
        read_bytes(p, &p->c->data);
    } else if (strcmp(keyword, "preset") == 0) {
        read_bytes(p, &p->c->preset);
    } else if (strcmp(keyword, "limit") == 0) {
        add_step(p, number_in(p, next_word(p), UINT64_MAX), 0, STEP_LIMIT);
    } else if (strcmp(keyword, "filter") == 0) {
        read_filter(p);
    } else {
        read_setting(p, keyword);
    }
    require(p, *next_word(p) == '\0', "too many words");
}

void casefile_read(const char *path, struct saved_case *saved)
{
    struct hunt_case *c = &saved->c;
    *saved = (struct saved_case){.targets = "vlz"};
    struct buffer text = {0};
    buffer_read_file(&text, path);
    case_init(c);
    struct parser p = {.path = path, .c = c};
    char *lines = buffer_text(&text);
    const bool whole = strlen(lines) == text.size;
    while (lines != NULL) {
        p.line++;
        p.rest = strsep(&lines, "\n");
        read_line(&p, saved);
    }
    require(&p, whole, "a NUL byte");
    const bool is_whole = case_decoder(c) == DECODER_STREAM_BUFFER;
    require(
        &p,
        (c->settings[SETTING_FLAGS] & ~(is_whole ? CASE_FLAGS & ~TELL_ANY_CHECK : CASE_FLAGS)) == 0,
        "flags that the decoder does not take, or that have settings of their own");
    require(&p, case_decoder(c) != DECODER_STREAM_MT || c->settings[SETTING_THREADS] > 0,
            "stream-mt needs a thread");
    require(&p, case_loop_is_fair(c),
            "the loop needs a call with input and room, and no reset, limit or upto");
    buffer_free(&text);
}
