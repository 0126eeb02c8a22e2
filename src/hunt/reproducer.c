#include "hunt/reproducer.h"

#include <inttypes.h>
#include <string.h>

#include "hunt/reproducer_text.h"

/* By bit of enum step_flag. */
static const char *const flag_names[STEP_FLAG_COUNT] = {"NULL_IN", "NULL_OUT", "FINISH",
                                                        "VIEW",    "OFFSET",   "RESET"};

static void write_text(FILE *file, const char *const *lines)
{
    for (; *lines != NULL; lines++)
        fprintf(file, "%s\n", *lines);
}

/* A report's text cannot be let to end the comment that quotes it. */
static void write_comment_line(FILE *file, const char *text)
{
    fputs(" * ", file);
    for (size_t i = 0; text[i] != '\0'; i++) {
        const bool delimiter = strncmp(text + i, "*/", 2) == 0 || strncmp(text + i, "/*", 2) == 0;
        fprintf(file, delimiter ? "%c " : "%c", text[i]);
    }
    fputc('\n', file);
}

static void write_head(FILE *file, const struct signature *signature, bool vlz, bool liblzma)
{
    fprintf(file, "/* Written by vlzhunt: %s in %s.\n", kind_names[signature->kind],
            signature->targets);
    write_comment_line(file, signature->what);
    if (signature->detail[0] != '\0')
        write_comment_line(file, signature->detail);
    fprintf(
        file,
        " *\n *     cc -pthread THIS.c%s%s && ./a.out\n *\n"
        " * Use the build of the library that was hunted, and its -fsanitize flags. This prints\n"
        " * each call, and exits with 1 on a leak, a stall, or a difference of output. */\n",
        vlz ? " -lvlz" : "", liblzma ? " -llzma" : "");
    fputs("#include <stdatomic.h>\n#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
          "#include <string.h>\n\n",
          file);
    fprintf(file, "%s%s\n", liblzma ? "#include <lzma.h>\n" : "", vlz ? "#include <vlz.h>\n" : "");
}

static void write_data(FILE *file, const struct buffer *data)
{
    fprintf(file, "#define DATA_SIZE %zuU\nstatic const uint8_t data[] = {", data->size);
    for (size_t i = 0; i < data->size; i++)
        fprintf(file, "%s0x%02x,", i % 12 == 0 ? "\n    " : " ", data->bytes[i]);
    fputs(data->size == 0 ? "0};\n\n" : "\n};\n\n", file);
}

static void write_step(FILE *file, struct step step)
{
    if (step.in == STEP_ALL)
        fprintf(file, "    {ALL, %" PRIu32 ", ", step.out);
    else
        fprintf(file, "    {%" PRIu32 ", %" PRIu32 ", ", step.in, step.out);
    const char *separator = "";
    for (size_t bit = 0; bit < STEP_FLAG_COUNT; bit++) {
        if (step.flags & (1U << bit)) {
            fprintf(file, "%s%s", separator, flag_names[bit]);
            separator = " | ";
        }
    }
    fputs(step.flags == 0 ? "0},\n" : "},\n", file);
}

static void write_steps(FILE *file, const struct hunt_case *c)
{
    fputs("#define ALL SIZE_MAX\nenum {", file);
    for (size_t bit = 0; bit < STEP_FLAG_COUNT; bit++)
        fprintf(file, "%s %s = %u", bit > 0 ? "," : "", flag_names[bit], 1U << bit);
    fprintf(file,
            " };\nenum { STEPS = %zu, LOOP = %zu, FAIL_ALLOCATION = %" PRIu64
            ", SYSTEM_ALLOCATOR = %" PRIu64 " };\n\n",
            c->step_count, c->loop, c->settings[SETTING_FAIL_ALLOCATION],
            c->settings[SETTING_SYSTEM_ALLOCATOR]);
    fputs("/* The calls: at most so many bytes of input, and room for so many of output. */\n"
          "static const struct step {\n    size_t in, out;\n    unsigned flags;\n} steps[] = {\n",
          file);
    for (size_t i = 0; i < c->step_count; i++)
        write_step(file, c->steps[i]);
    if (c->step_count == 0)
        write_step(file, (struct step){STEP_ALL, 0, 0});
    fputs("};\n", file);
}

static void write_vlz_setup(FILE *file, const struct hunt_case *c)
{
    fputs("\nstatic void configure_vlz(vlz_decoder *decoder, int plain)\n{\n"
          "    (void)decoder, (void)plain;\n",
          file);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct setting_rule *rule = &setting_rules[i];
        if (rule->option_name != NULL && c->settings[i] != rule->preset)
            fprintf(file, "    %svlz_decoder_set(decoder, %s, %" PRIu64 "U);\n",
                    i >= SETTING_FIRST_OF_SCHEDULE ? "if (!plain)\n        " : "",
                    rule->option_name, c->settings[i]);
    }
    for (size_t i = 0; i < c->filter_count; i++)
        fprintf(file, "    vlz_decoder_add_filter(decoder, %u, %" PRIu32 "U);\n",
                (unsigned)c->filters[i].id, c->filters[i].parameter);
    fputs("}\n", file);
}

static void write_liblzma_chain(FILE *file, const struct hunt_case *c)
{
    const uint64_t *settings = c->settings;
    const uint64_t size = settings[SETTING_DECODED_SIZE];
    const bool lzma2 = settings[SETTING_FORMAT] == VLZ_FORMAT_RAW_LZMA2;
    const bool sized = !lzma2 && size != VLZ_UNKNOWN;
    fprintf(file,
            "    lzma_options_lzma options = {.dict_size = %" PRIu64 "U, .lc = %" PRIu64
            ", .lp = %" PRIu64 ", .pb = %" PRIu64 "};\n",
            settings[SETTING_DICTIONARY_SIZE], settings[SETTING_LC], settings[SETTING_LP],
            settings[SETTING_PB]);
    if (sized)
        fprintf(file,
                "    options.ext_flags = LZMA_LZMA1EXT_ALLOW_EOPM;\n"
                "    lzma_set_ext_size(options, %" PRIu64 "U);\n",
                size);
    fputs("    const lzma_filter chain[] = {\n", file);
    for (size_t i = 0; i < c->filter_count; i++)
        fprintf(file, "        {%u, &(lzma_options_%s = %" PRIu32 "U}},\n",
                (unsigned)c->filters[i].id,
                c->filters[i].id == VLZ_FILTER_DELTA ? "delta){.dist" : "bcj){.start_offset",
                c->filters[i].parameter);
    fprintf(file,
            "        {LZMA_FILTER_LZMA%s%s, &options},\n        {LZMA_VLI_UNKNOWN, NULL},\n    };\n"
            "    return lzma_raw_decoder(stream, chain);\n",
            lzma2 ? "2" : "1", sized ? "EXT" : "");
}

static void write_liblzma_container(FILE *file, const struct hunt_case *c)
{
    static const char *const starts[] = {
        "auto_decoder(stream, UINT64_MAX, flags)", "stream_decoder(stream, UINT64_MAX, flags)",
        "alone_decoder(stream, UINT64_MAX)", "lzip_decoder(stream, UINT64_MAX, flags)"};
    const uint64_t *settings = c->settings;
    fprintf(file, "    const uint32_t flags = %s%s;\n    (void)flags;\n",
            settings[SETTING_SINGLE_STREAM] ? "0" : "LZMA_CONCATENATED",
            settings[SETTING_IGNORE_CHECK] ? " | LZMA_IGNORE_CHECK" : "");
    if (settings[SETTING_THREADS] > 1 && case_format(c) == VLZ_FORMAT_XZ)
        fprintf(file,
                "    const lzma_mt mt = {.flags = flags, .threads = %" PRIu64 ",\n"
                "        .memlimit_threading = %" PRIu64 "U, .memlimit_stop = UINT64_MAX};\n"
                "    if (!plain)\n        return lzma_stream_decoder_mt(stream, &mt);\n",
                settings[SETTING_THREADS], settings[SETTING_THREAD_MEMORY]);
    fprintf(file, "    return lzma_%s;\n", starts[case_liblzma_format(c)]);
}

static void write_liblzma_setup(FILE *file, const struct hunt_case *c)
{
    fputs("\nstatic lzma_ret start_liblzma(lzma_stream *stream, int plain)\n{\n    (void)plain;\n",
          file);
    if (case_is_raw(c))
        write_liblzma_chain(file, c);
    else
        write_liblzma_container(file, c);
    fputs("}\n", file);
}

static void write_main(FILE *file, const struct finding *finding, bool source)
{
    const struct hunt_case *c = &finding->c;
    const char *name = finding->signature.targets;
    fputs("\nint main(void)\n{\n    setvbuf(stdout, NULL, _IONBF, 0);\n", file);
    if (finding->signature.kind == KIND_TARGETS) {
        fputs("    (void)steps;\n    const struct result ours = run_plainly(&decoder_vlz);\n"
              "    return differ(ours, run_plainly(&decoder_liblzma), 0);\n}\n",
              file);
        return;
    }
    if (source)
        fprintf(file, "    const struct result result = run_source(%d, %d, %u);\n",
                c->settings[SETTING_DRIVER] == DRIVER_SEEKABLE,
                c->settings[SETTING_DRIVER] == DRIVER_SLOW_PIPE, case_source_rounds(c));
    else
        fprintf(file, "    const struct result result = run(&decoder_%s, steps, STEPS, LOOP, 0);\n",
                name);
    fprintf(file,
            "    const int differs = differ(result, run_plainly(&decoder_%s), %d);\n"
            "    printf(\"%%ld allocations not released\\n\", (long)live);\n"
            "    return %s;\n}\n",
            name, strcmp(name, "vlz") == 0,
            finding->signature.kind == KIND_SCHEDULES ? "differs" : "(void)differs, live != 0");
}

void reproducer_write(FILE *file, const struct finding *finding)
{
    const struct hunt_case *c = &finding->c;
    const bool vlz = strcmp(finding->signature.targets, "liblzma") != 0;
    const bool liblzma = strcmp(finding->signature.targets, "vlz") != 0;
    const bool source = !liblzma && c->settings[SETTING_DRIVER] != DRIVER_CALLS;
    write_head(file, &finding->signature, vlz, liblzma);
    write_data(file, &c->data);
    write_steps(file, c);
    if (vlz)
        write_vlz_setup(file, c);
    if (liblzma)
        write_liblzma_setup(file, c);
    write_text(file, reproducer_common);
    if (vlz)
        write_text(file, reproducer_vlz);
    if (liblzma)
        write_text(file, reproducer_liblzma);
    write_text(file, reproducer_calls);
    if (source) {
        fprintf(file,
                "\nstatic const uint64_t FAIL_READ = %" PRIu64 "U, FAIL_WRITE = %" PRIu64 "U;\n",
                c->settings[SETTING_FAIL_READ], c->settings[SETTING_FAIL_WRITE]);
        write_text(file, reproducer_source);
    }
    write_main(file, finding, source);
}
