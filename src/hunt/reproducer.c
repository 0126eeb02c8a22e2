#include "hunt/reproducer.h"

#include <inttypes.h>
#include <string.h>

#include "hunt/reproducer_liblzma.h"
#include "hunt/reproducer_text.h"

/* By bit of enum step_flag. */
static const char *const flag_names[STEP_FLAG_COUNT] = {"NULL_IN", "NULL_OUT", "FINISH", "VIEW",
                                                        "OFFSET",  "RESET",    "UPTO",   "LIMIT"};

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
    if (strcmp(signature->targets, "vlz-lzma") == 0)
        fputs(" *\n * Run it with LD_PRELOAD=libvlz-lzma.so and without, and compare. A program "
              "cannot\n"
              " * lower the threshold for threads: for a case that does, use vlzhunt --replay.\n",
              file);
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

static void write_bytes(FILE *file, const char *name, const struct buffer *data)
{
    fprintf(file, "static const uint8_t %s[] = {", name);
    for (size_t i = 0; i < data->size; i++)
        fprintf(file, "%s0x%02x,", i % 12 == 0 ? "\n    " : " ", data->bytes[i]);
    fputs(data->size == 0 ? "0};\n\n" : "\n};\n\n", file);
}

static void write_step(FILE *file, struct step step)
{
    if (step.in == STEP_ALL)
        fprintf(file, "    {ALL, %" PRIu64 ", ", step.out);
    else
        fprintf(file, "    {%" PRIu64 ", %" PRIu64 ", ", step.in, step.out);
    const char *separator = "";
    for (size_t bit = 0; bit < STEP_FLAG_COUNT; bit++) {
        if (step.flags & (1U << bit)) {
            fprintf(file, "%s%s", separator, flag_names[bit]);
            separator = " | ";
        }
    }
    fputs(step.flags == 0 ? "0},\n" : "},\n", file);
}

static void write_steps(FILE *file, const struct hunt_case *c, uint64_t failing_allocation)
{
    fputs("#define ALL SIZE_MAX\nenum {", file);
    for (size_t bit = 0; bit < STEP_FLAG_COUNT; bit++)
        fprintf(file, "%s %s = %u", bit > 0 ? "," : "", flag_names[bit], 1U << bit);
    fprintf(file,
            " };\nenum { STEPS = %zu, LOOP = %zu, FAIL_ALLOCATION = %" PRIu64
            ", SYSTEM_ALLOCATOR = %" PRIu64 " };\n\n",
            c->step_count, c->loop, failing_allocation, c->settings[SETTING_SYSTEM_ALLOCATOR]);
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
    fprintf(file, "\nstatic vlz_status preset_vlz(vlz_decoder *decoder)\n{\n    return %s;\n}\n",
            c->preset.size > 0 ? "vlz_decoder_preset(decoder, preset, sizeof preset)"
                               : "(void)decoder, VLZ_OK");
}

static void write_main(FILE *file, const struct finding *finding, bool source)
{
    const struct hunt_case *c = &finding->c;
    const bool is_compat = strcmp(finding->signature.targets, "vlz-lzma") == 0;
    const char *name = is_compat ? "liblzma" : finding->signature.targets;
    fputs("\nint main(void)\n{\n    setvbuf(stdout, NULL, _IONBF, 0);\n", file);
    if (finding->signature.kind == KIND_TARGETS && !is_compat) {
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
    const bool vlz = strstr(finding->signature.targets, "lzma") == NULL;
    const bool liblzma = strcmp(finding->signature.targets, "vlz") != 0;
    const bool source = !liblzma && c->settings[SETTING_DRIVER] != DRIVER_CALLS;
    write_head(file, &finding->signature, vlz, liblzma);
    fprintf(file, "#define DATA_SIZE %zuU\n", c->data.size);
    write_bytes(file, "data", &c->data);
    if (c->preset.size > 0)
        write_bytes(file, "preset", &c->preset);
    /* No allocation fails while two targets are compared. */
    write_steps(file, c,
                finding->signature.kind == KIND_TARGETS ? 0 : c->settings[SETTING_FAIL_ALLOCATION]);
    if (vlz)
        write_vlz_setup(file, c);
    if (liblzma)
        reproducer_write_liblzma(file, c);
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
