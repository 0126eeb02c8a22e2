#include "hunt/reproducer_setup.h"

#include <inttypes.h>
#include <stdlib.h>

struct setup {
    struct form *form;
    const struct hunt_case *c;
    bool has_plain_run;
};

struct value {
    char text[64];
};

static struct value number(uint64_t value)
{
    struct value result = {"UINT64_MAX"};
    if (value != UINT64_MAX)
        snprintf(result.text, sizeof result.text, "%" PRIu64 "%s", value,
                 value > INT32_MAX ? "U" : "");
    return result;
}

/* A setting, as an expression of C. */
static struct value value_of(const struct setup *s, enum setting setting)
{
    const uint64_t preset = setting_rules[setting].preset;
    const uint64_t value = s->c->settings[setting];
    struct value result = number(value);
    if (s->has_plain_run && setting >= SETTING_FIRST_OF_SCHEDULE && value != preset)
        snprintf(result.text, sizeof result.text, "(plain ? %.21s : %.21s)", number(preset).text,
                 number(value).text);
    return result;
}

#define VALUE(name) value_of(s, SETTING_##name).text

static void declare_chain(const struct setup *s, struct buffer *text)
{
    const struct hunt_case *c = s->c;
    const uint64_t size = c->settings[SETTING_DECODED_SIZE];
    const bool forbids_marker = c->settings[SETTING_NO_END_MARKER];
    const bool is_lzma2 = c->settings[SETTING_FORMAT] != VLZ_FORMAT_RAW_LZMA1;
    const bool is_extended = !is_lzma2 && (size != VLZ_UNKNOWN || forbids_marker);
    buffer_printf(
        text, "static lzma_options_lzma options = {.dict_size = %s, .lc = %s, .lp = %s, .pb = %s",
        VALUE(DICTIONARY_SIZE), VALUE(LC), VALUE(LP), VALUE(PB));
    if (c->preset.size > 0 && case_is_raw(c))
        buffer_append_text(text, ",\n    .preset_dict = preset, .preset_dict_size = sizeof preset");
    if (is_extended)
        buffer_printf(text, ",\n    .ext_flags = %s, .ext_size_low = %s, .ext_size_high = %s",
                      forbids_marker ? "0" : "LZMA_LZMA1EXT_ALLOW_EOPM",
                      number((uint32_t)size).text, number(size >> 32).text);
    buffer_append_text(text, "};\nstatic lzma_filter chain[] = {");
    for (size_t i = 0; i < c->filter_count; i++)
        buffer_printf(text, "{%u, &(lzma_options_%s = %s}},\n    ", (unsigned)c->filters[i].id,
                      c->filters[i].id == VLZ_FILTER_DELTA ? "delta){.dist" : "bcj){.start_offset",
                      number(c->filters[i].parameter).text);
    buffer_printf(text, "{LZMA_FILTER_LZMA%s%s, &options}, {LZMA_VLI_UNKNOWN, NULL}};",
                  is_lzma2 ? "2" : "1", is_extended ? "EXT" : "");
}

static char *flags_of(const struct setup *s)
{
    const uint64_t *settings = s->c->settings;
    const bool has_own = settings[SETTING_FLAGS] != 0 || settings[SETTING_SINGLE_STREAM];
    return printed("%s%s%s%s", has_own ? VALUE(FLAGS) : "",
                   has_own && !settings[SETTING_SINGLE_STREAM] ? " | " : "",
                   settings[SETTING_SINGLE_STREAM] ? "" : "LZMA_CONCATENATED",
                   settings[SETTING_IGNORE_CHECK] ? " | LZMA_IGNORE_CHECK" : "");
}

/* The call that starts the decoder; or for one that decodes a whole buffer, the start of that call. */
static void name_decoder(const struct setup *s, struct buffer *text)
{
    static const char *const names[] = {
        [DECODER_STREAM] = "stream", [DECODER_AUTO] = "auto", [DECODER_LZIP] = "lzip"};
    const enum decoder_call decoder = case_decoder(s->c);
    char *flags = flags_of(s);
    switch (decoder) {
    case DECODER_STREAM_MT:
        buffer_printf(text,
                      "lzma_stream_decoder_mt(&stream, &(lzma_mt){.flags = %s, .threads = %s,\n"
                      "        .timeout = %s, .memlimit_threading = %s, .memlimit_stop = %s})",
                      flags, VALUE(THREADS), VALUE(TIMEOUT), VALUE(THREAD_MEMORY), VALUE(MEMLIMIT));
        break;
    case DECODER_ALONE:
        buffer_printf(text, "lzma_alone_decoder(&stream, %s)", VALUE(MEMLIMIT));
        break;
    case DECODER_RAW:
        buffer_append_text(text, "lzma_raw_decoder(&stream, chain)");
        break;
    case DECODER_BLOCK:
        buffer_append_text(text, "lzma_block_decoder(&stream, &block)");
        break;
    case DECODER_MICROLZMA:
        buffer_printf(text, "lzma_microlzma_decoder(&stream, %s, %s, %d, %s)", VALUE(INPUT_SIZE),
                      VALUE(OUTPUT_SIZE), !s->c->settings[SETTING_INEXACT], VALUE(DICTIONARY_SIZE));
        break;
    case DECODER_STREAM_BUFFER:
        buffer_printf(text, "lzma_stream_buffer_decode(&(uint64_t){%s}, %s", VALUE(MEMLIMIT),
                      flags);
        break;
    case DECODER_BLOCK_BUFFER:
        buffer_append_text(text, "lzma_block_buffer_decode(&block");
        break;
    case DECODER_RAW_BUFFER:
        buffer_append_text(text, "lzma_raw_buffer_decode(chain");
        break;
    default:
        buffer_printf(text, "lzma_%s_decoder(&stream, %s, %s)", names[decoder], VALUE(MEMLIMIT),
                      flags);
        break;
    }
    free(flags);
}

static void set_up_liblzma(const struct setup *s)
{
    struct form *t = s->form;
    const struct hunt_case *c = s->c;
    const enum decoder_call decoder = case_decoder(c);
    const bool is_block = decoder == DECODER_BLOCK || decoder == DECODER_BLOCK_BUFFER;
    struct buffer *declarations = template_text(t, "declarations");
    struct buffer *preparation = template_text(t, "preparation");
    if (is_block || decoder == DECODER_RAW || decoder == DECODER_RAW_BUFFER)
        declare_chain(s, declarations);
    if (is_block) {
        buffer_append_text(declarations, "\nstatic lzma_block block;");
        buffer_printf(
            preparation,
            "    block = (lzma_block){.version = 1, .header_size = 8, .check = %s, .filters = "
            "chain,\n"
            "        .compressed_size = %s, .uncompressed_size = %s, .ignore_check = %s};",
            VALUE(CHECK), VALUE(INPUT_SIZE), VALUE(OUTPUT_SIZE), VALUE(IGNORE_CHECK));
    }
    buffer_append_text(template_text(t, "start"), case_is_one_call(c) ? "0" : "");
    name_decoder(s, template_text(t, case_is_one_call(c) ? "whole" : "start"));

    bool is_limited = c->settings[SETTING_MEMLIMIT] != VLZ_UNLIMITED;
    for (size_t i = 0; i < case_total_steps(c); i++)
        is_limited |= (case_step(c, i).flags & STEP_LIMIT) != 0;
    template_flag(t, "limited", is_limited);
    buffer_append_text(template_text(t, "needed"),
                       decoder == DECODER_STREAM_MT ? "UINT64_MAX" : "lzma_memusage(&stream)");
}

static void set_up_vlz(const struct setup *s)
{
    const struct hunt_case *c = s->c;
    struct buffer *text = template_text(s->form, "options");
    struct buffer once = {0};
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct setting_rule *rule = &setting_rules[i];
        if (rule->option_name != NULL && c->settings[i] != rule->preset)
            buffer_printf(&once, "        %svlz_decoder_set(decoder, %s, %s);\n",
                          s->has_plain_run && i >= SETTING_FIRST_OF_SCHEDULE
                              ? "if (!plain)\n            "
                              : "",
                          rule->option_name, number(c->settings[i]).text);
    }
    for (size_t i = 0; i < c->filter_count; i++)
        buffer_printf(&once, "        vlz_decoder_add_filter(decoder, %u, %s);\n",
                      (unsigned)c->filters[i].id, number(c->filters[i].parameter).text);
    if (once.size > 0)
        buffer_printf(text, "    if (is_new && decoder != NULL) {\n%s    }", buffer_text(&once));
    template_flag(s->form, "configured", once.size > 0);
    if (c->preset.size > 0 && case_is_raw(c))
        buffer_append_text(text, "\n    if (decoder != NULL)\n        status = "
                                 "vlz_decoder_preset(decoder, preset, sizeof preset);");
    buffer_free(&once);
}

void reproducer_set_up(struct form *form, const struct target *target, const struct hunt_case *c,
                       bool has_plain_run)
{
    const struct setup *s = &(struct setup){form, c, has_plain_run};
    const bool is_liblzma = template_flag(form, "liblzma", reproducer_is_liblzma(target));
    template_flag(form, "one_call", is_liblzma && case_is_one_call(c));
    if (is_liblzma)
        set_up_liblzma(s);
    if (template_flag(form, "vlz", target == &target_vlz))
        set_up_vlz(s);
    if (template_flag(form, "plugin", target == &target_plugin))
        buffer_printf(template_text(form, "settings"), "%s, %s, %s, %s, %s, %s", VALUE(FORMAT),
                      VALUE(DICTIONARY_SIZE), VALUE(LC), VALUE(LP), VALUE(PB), VALUE(DECODED_SIZE));
}

static void set_if_given(struct form *form, const char *name, uint64_t value)
{
    buffer_append_text(template_text(form, name), value != VLZ_UNKNOWN ? number(value).text : "");
}

void reproducer_set_up_source(struct form *form, const struct hunt_case *c)
{
    const uint64_t fail_read = c->settings[SETTING_FAIL_READ];
    struct buffer *sizes = template_text(form, "sizes");
    for (size_t i = 0; i < c->step_count; i++)
        buffer_printf(sizes, "%s%s", i > 0 ? ", " : "",
                      number(c->steps[i].in + (c->steps[i].in == 0)).text);
    buffer_append_text(sizes, c->step_count == 0 ? "SIZE_MAX" : "");
    set_if_given(form, "readable", fail_read < c->data.size ? fail_read : c->data.size);
    set_if_given(form, "fail_read", fail_read);
    set_if_given(form, "fail_write", c->settings[SETTING_FAIL_WRITE]);
    template_flag(form, "pipe", c->settings[SETTING_DRIVER] != DRIVER_SEEKABLE);
    template_flag(form, "slow", c->settings[SETTING_DRIVER] == DRIVER_SLOW_PIPE);
}
