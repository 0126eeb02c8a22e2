#include "cli/chain.h"

#include <stdlib.h>
#include <string.h>

#include "cli/allocate.h"
#include "cli/message.h"
#include "cli/size.h"

enum family {
    FAMILY_LZMA1,
    FAMILY_LZMA2,
    FAMILY_BRANCH,
    FAMILY_DELTA
};

struct filter_kind {
    const char *name;
    enum family family;
    vlz_filter id;      /* Not for LZMA. */
    unsigned alignment; /* Of a branch filter's start offset. */
};

static const struct filter_kind kinds[] = {
    {.name = "lzma1", .family = FAMILY_LZMA1},
    {.name = "lzma2", .family = FAMILY_LZMA2},
    {"x86", FAMILY_BRANCH, VLZ_FILTER_X86, 1},
    {"arm", FAMILY_BRANCH, VLZ_FILTER_ARM, 4},
    {"armthumb", FAMILY_BRANCH, VLZ_FILTER_ARM_THUMB, 2},
    {"arm64", FAMILY_BRANCH, VLZ_FILTER_ARM64, 4},
    {"riscv", FAMILY_BRANCH, VLZ_FILTER_RISCV, 2},
    {"powerpc", FAMILY_BRANCH, VLZ_FILTER_POWERPC, 4},
    {"ia64", FAMILY_BRANCH, VLZ_FILTER_IA64, 16},
    {"sparc", FAMILY_BRANCH, VLZ_FILTER_SPARC, 4},
    {"delta", FAMILY_DELTA, VLZ_FILTER_DELTA, 1},
};

#define KIND_COUNT (sizeof kinds / sizeof kinds[0])

static bool is_lzma(const struct filter_kind *kind)
{
    return kind->family == FAMILY_LZMA1 || kind->family == FAMILY_LZMA2;
}

static const struct filter_kind *find_kind(const char *name)
{
    for (size_t i = 0; i < KIND_COUNT; i++)
        if (strcmp(kinds[i].name, name) == 0)
            return &kinds[i];
    message_fatal(name, "Unknown filter; see --filters-help");
}

static void apply_preset(struct filter *filter, unsigned preset)
{
    static const uint8_t dictionary_bits[] = {18, 20, 21, 22, 22, 23, 23, 24, 25, 26};
    filter->lzma.dictionary = UINT32_C(1) << dictionary_bits[preset];
    filter->has_dict = false;
    filter->lzma.lc = 3;
    filter->lzma.lp = 0;
    filter->lzma.pb = 2;
}

/* A digit, and at most this many of the letter e. */
static unsigned parse_preset(const char *text, size_t flags_max)
{
    if (text[0] < '0' || text[0] > '9' || strlen(text + 1) > flags_max ||
        text[1 + strspn(text + 1, "e")] != '\0')
        message_fatal(text, "Not a preset: use 0 to 9, with or without an e");
    return (unsigned)(text[0] - '0');
}

static uint32_t parse_number(const char *name, const char *value, uint64_t min, uint64_t max)
{
    return (uint32_t)size_parse(name, value, min, max);
}

/* Checks a setting that only an encoder uses. Returns false if the name is not one. */
static bool check_encoder_setting(const char *name, const char *value)
{
    static const char *const modes[] = {"fast", "normal", NULL};
    static const char *const finders[] = {"hc3", "hc4", "bt2", "bt3", "bt4", NULL};

    if (strcmp(name, "mode") == 0)
        choice_parse(name, value, modes);
    else if (strcmp(name, "mf") == 0)
        choice_parse(name, value, finders);
    else if (strcmp(name, "nice") == 0)
        parse_number(name, value, 2, 273);
    else if (strcmp(name, "depth") == 0)
        parse_number(name, value, 0, UINT32_MAX);
    else
        return false;
    return true;
}

static bool apply_lzma_setting(struct filter *filter, const char *name, const char *value)
{
    filter->has_dict |= strcmp(name, "dict") == 0;
    if (strcmp(name, "preset") == 0)
        apply_preset(filter, parse_preset(value, 1));
    else if (strcmp(name, "dict") == 0)
        filter->lzma.dictionary = parse_number(name, value, DICT_MIN, DICT_MAX);
    else if (strcmp(name, "lc") == 0)
        filter->lzma.lc =
            parse_number(name, value, 0, filter->kind->family == FAMILY_LZMA1 ? 8 : 4);
    else if (strcmp(name, "lp") == 0)
        filter->lzma.lp = parse_number(name, value, 0, 4);
    else if (strcmp(name, "pb") == 0)
        filter->lzma.pb = parse_number(name, value, 0, 4);
    else
        return check_encoder_setting(name, value);
    return true;
}

static void apply_setting(struct filter *filter, char *setting)
{
    char *equals = strchr(setting, '=');
    if (equals == NULL || equals[1] == '\0')
        message_fatal(setting, "A filter's settings are name=value, with commas between them");
    *equals = '\0';
    const char *value = equals + 1;

    if (filter->kind->family == FAMILY_BRANCH && strcmp(setting, "start") == 0)
        filter->parameter = parse_number(setting, value, 0, UINT32_MAX);
    else if (filter->kind->family == FAMILY_DELTA && strcmp(setting, "dist") == 0)
        filter->parameter = parse_number(setting, value, 1, 256);
    else if (filter->kind->family == FAMILY_LZMA1 && strcmp(setting, "size") == 0)
        filter->lzma.size = size_parse(setting, value, 0, VLZ_UNKNOWN - 1);
    else if (!is_lzma(filter->kind) || !apply_lzma_setting(filter, setting, value))
        message_fatal(setting, "Not a setting of %s; see --filters-help", filter->kind->name);
}

void chain_set_preset(struct chain *chain, unsigned preset)
{
    *chain = (struct chain){.preset = preset};
}

void chain_append(struct chain *chain, const char *name, const char *settings)
{
    if (chain->is_whole)
        chain_set_preset(chain, PRESET_DEFAULT);
    if (chain->length == CHAIN_LENGTH_MAX)
        message_fatal(name, "A chain has at most four filters");
    chain->preset = PRESET_DEFAULT;

    struct filter *filter = &chain->filters[chain->length++];
    *filter = (struct filter){.kind = find_kind(name), .lzma.size = VLZ_UNKNOWN};
    if (is_lzma(filter->kind))
        apply_preset(filter, PRESET_DEFAULT);
    else if (filter->kind->family == FAMILY_DELTA)
        filter->parameter = 1;

    char *copy = duplicate(settings != NULL ? settings : "");
    char *rest = NULL;
    for (char *item = strtok_r(copy, ",", &rest); item != NULL; item = strtok_r(NULL, ",", &rest))
        apply_setting(filter, item);
    free(copy);
    if (filter->kind->family == FAMILY_LZMA2 && filter->lzma.lc + filter->lzma.lp > 4)
        message_fatal(name, "The sum of lc and lp must not exceed 4");
}

static void check_order(const struct chain *chain)
{
    for (unsigned i = 0; i < chain->length; i++) {
        const struct filter_kind *kind = chain->filters[i].kind;
        if (is_lzma(kind) != (i + 1 == chain->length))
            message_fatal(kind->name, "A chain has lzma1 or lzma2 at its end, and nowhere else");
    }
}

/* A word of --filters: a preset, or a filter with its settings after a colon or an equals sign. */
static void append_word(struct chain *chain, char *word, bool is_alone)
{
    const char *preset = word + (word[0] == '-');
    if (is_alone && preset[0] >= '0' && preset[0] <= '9') {
        chain_append(chain, "lzma2", NULL);
        apply_preset(&chain->filters[0], parse_preset(preset, SIZE_MAX));
        return;
    }
    char *settings = strpbrk(word, ":=");
    if (settings != NULL)
        *settings++ = '\0';
    chain_append(chain, word, settings);
}

void chain_set_whole(struct chain *chain, const char *text)
{
    char *copy = duplicate(text);
    for (char *dashes = copy; (dashes = strstr(dashes, "--")) != NULL;)
        dashes[0] = dashes[1] = ' ';

    chain_set_preset(chain, PRESET_DEFAULT);
    char *rest = NULL;
    for (char *word = strtok_r(copy, " ", &rest); word != NULL;) {
        char *next = strtok_r(NULL, " ", &rest);
        append_word(chain, word, chain->length == 0 && next == NULL);
        word = next;
    }
    free(copy);
    if (chain->length == 0)
        message_fatal("--filters", "The chain is empty; see --filters-help");
    check_order(chain);
    chain->is_whole = true;
}

bool chain_override(struct chain *chain, const struct lzma_settings *stated)
{
    const struct chain given = *chain;
    struct lzma_settings lzma = *stated;
    chain_set_preset(chain, PRESET_DEFAULT);
    for (unsigned i = 0; i < given.length; i++) {
        const struct filter *filter = &given.filters[i];
        if (!is_lzma(filter->kind))
            chain->filters[chain->length++] = *filter;
        if (filter->has_dict)
            lzma.dictionary = filter->lzma.dictionary;
        if (filter->lzma.size != VLZ_UNKNOWN)
            lzma.size = filter->lzma.size;
    }
    chain_append(chain, "lzma1", NULL);
    chain->filters[chain->length - 1].lzma = lzma;
    return chain->length > 1 || lzma.dictionary != stated->dictionary || lzma.size != stated->size;
}

vlz_format chain_complete(struct chain *chain)
{
    if (chain->length == 0) {
        const unsigned preset = chain->preset;
        chain_append(chain, "lzma2", NULL);
        apply_preset(&chain->filters[0], preset);
    }
    check_order(chain);
    for (unsigned i = 0; i + 1 < chain->length; i++) {
        const struct filter *filter = &chain->filters[i];
        if (filter->parameter % filter->kind->alignment != 0)
            message_fatal(filter->kind->name, "The start offset must be a multiple of %u",
                          filter->kind->alignment);
    }
    const struct filter_kind *last = chain->filters[chain->length - 1].kind;
    return last->family == FAMILY_LZMA1 ? VLZ_FORMAT_RAW_LZMA1 : VLZ_FORMAT_RAW_LZMA2;
}

vlz_status chain_configure(const struct chain *chain, vlz_decoder *decoder)
{
    const struct filter *last = &chain->filters[chain->length - 1];
    vlz_status status = lzma_settings_apply(&last->lzma, decoder);
    for (const struct filter *filter = chain->filters; filter != last && status == VLZ_OK; filter++)
        status = vlz_decoder_add_filter(decoder, filter->kind->id, filter->parameter);
    return status;
}

void chain_print_filters(void)
{
    static const char *const settings[] = {
        [FAMILY_LZMA2] = ("preset=<0-9[e]>,dict=<4KiB-1536MiB>,lc=<0-4>,lp=<0-4>,pb=<0-4>,"
                          "mode=<fast|normal>,nice=<2-273>,mf=<hc3|hc4|bt2|bt3|bt4>,"
                          "depth=<0-4294967295>"),
        [FAMILY_BRANCH] = "start=<0-4294967295>",
        [FAMILY_DELTA] = "dist=<1-256>",
    };
    /* Scripts read this as the filters that .xz allows, so it leaves out LZMA1. */
    for (size_t i = 0; i < KIND_COUNT; i++)
        if (kinds[i].family != FAMILY_LZMA1)
            printf("%s:%s\n", kinds[i].name, settings[kinds[i].family]);
}
