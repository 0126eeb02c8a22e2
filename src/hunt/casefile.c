#include "hunt/casefile.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "vlzhunt-case"
#define VERSION "1"
#define BLANKS " \t\r"

/* By bit of enum step_flag. STEP_RESET has a line of its own. */
static const char *const flag_words[] = {"null-in", "null-out", "finish", "view", "offset"};

void casefile_write_head(FILE *file)
{
    fputs(MAGIC " " VERSION "\n", file);
}

static void write_step(FILE *file, struct step step)
{
    if (step.flags & STEP_RESET) {
        fputs("reset\n", file);
        return;
    }
    if (step.in == STEP_ALL)
        fprintf(file, "call in all out %" PRIu32, step.out);
    else
        fprintf(file, "call in %" PRIu32 " out %" PRIu32, step.in, step.out);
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
    for (size_t i = 0; i < c->step_count; i++) {
        if (i == c->step_count - c->loop)
            fprintf(file, "%sloop\n", indent);
        fputs(indent, file);
        write_step(file, c->steps[i]);
    }
}

void casefile_write(FILE *file, const struct hunt_case *c, const char *targets)
{
    fprintf(file, "target %s\n", targets);
    casefile_write_schedule(file, c, "");
    for (size_t at = 0; at < c->data.size; at += 24) {
        fputs("data", file);
        for (size_t i = at; i < smaller(at + 24, c->data.size); i++)
            fprintf(file, " %02x", c->data.bytes[i]);
        fputc('\n', file);
    }
}

struct parser {
    const char *path;
    size_t line;
    char *rest; /* Of the line. */
    bool looping;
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

static void add_step(struct parser *p, size_t in, size_t out, unsigned flags)
{
    require(p, p->c->step_count < CASE_STEPS_MAX, "too many steps");
    case_add_step(p->c, in, out, flags);
    p->c->loop += p->looping;
}

static void read_call(struct parser *p)
{
    static const char usage[] = "expected 'call in BYTES out BYTES'";
    require(p, strcmp(next_word(p), "in") == 0, usage);
    const char *word = next_word(p);
    const uint64_t in = strcmp(word, "all") == 0 ? STEP_ALL : number_in(p, word, STEP_ALL);
    require(p, strcmp(next_word(p), "out") == 0, usage);
    const uint64_t out = number_in(p, next_word(p), STEP_ROOM_MAX);
    unsigned flags = 0;
    for (word = next_word(p); *word != '\0'; word = next_word(p))
        flags |= 1U << index_in(p, word, flag_words, COUNT_OF(flag_words));
    add_step(p, (size_t)in, (size_t)out, flags);
}

static void read_data(struct parser *p)
{
    for (const char *word = next_word(p); *word != '\0'; word = next_word(p)) {
        require(p, strspn(word, "0123456789abcdefABCDEF") == 2 && word[2] == '\0',
                "expected bytes of two hexadecimal digits");
        const uint8_t byte = (uint8_t)strtoul(word, NULL, 16);
        buffer_append(&p->c->data, &byte, 1);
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

static void read_line(struct parser *p, char targets[TARGETS_NAME_SIZE])
{
    const char *keyword = next_word(p);
    if (p->line == 1) {
        require(p, strcmp(keyword, MAGIC) == 0, "not a case file");
        require(p, strcmp(next_word(p), VERSION) == 0, "this vlzhunt reads only version " VERSION);
    } else if (*keyword == '#' || *keyword == '\0') {
        return;
    } else if (strcmp(keyword, "target") == 0) {
        snprintf(targets, TARGETS_NAME_SIZE, "%s", next_word(p));
    } else if (strcmp(keyword, "call") == 0) {
        read_call(p);
    } else if (strcmp(keyword, "reset") == 0) {
        add_step(p, 0, 0, STEP_RESET);
    } else if (strcmp(keyword, "loop") == 0) {
        p->looping = true;
    } else if (strcmp(keyword, "data") == 0) {
        read_data(p);
    } else if (strcmp(keyword, "filter") == 0) {
        read_filter(p);
    } else {
        read_setting(p, keyword);
    }
    require(p, *next_word(p) == '\0', "too many words");
}

void casefile_read(const char *path, struct hunt_case *c, char targets[TARGETS_NAME_SIZE])
{
    struct buffer text = {0};
    buffer_read_file(&text, path);
    case_init(c);
    snprintf(targets, TARGETS_NAME_SIZE, "vlz");
    struct parser p = {.path = path, .c = c};
    char *lines = buffer_text(&text);
    const bool whole = strlen(lines) == text.size;
    while (lines != NULL) {
        p.line++;
        p.rest = strsep(&lines, "\n");
        read_line(&p, targets);
    }
    require(&p, whole, "a NUL byte");
    require(&p, case_loop_is_fair(c), "the loop needs a call with input and room, and no reset");
    buffer_free(&text);
}
