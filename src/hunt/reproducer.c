#include "hunt/reproducer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "hunt/reproducer_command.h"
#include "hunt/reproducer_setup.h"

enum {
    BYTES_A_LINE = 16
};

/* By bit of enum step_flag, as a reproducer and as the templates call those that a call takes. */
static const char *const flag_names[STEP_FLAG_COUNT][2] = {
    {"NULL_IN", "null_in"}, {"NULL_OUT", "null_out"}, {"FINISH", "finish"}, {"VIEW", "view"},
    {"OFFSET", "offset"},   {NULL, "reset"},          {"UPTO", "upto"},     {NULL, "limit"}};

struct writer {
    FILE *file;
    struct form form;
    struct hunt_case c; /* It shares the finding's buffers. */
    struct targets targets;
    unsigned flags; /* Those of all its steps that mean something to the target. */
    bool is_source, has_calls, compares, has_starter;
};

static void set_comment(struct writer *w, const struct finding *finding, const char *name)
{
    const struct signature *signature = &finding->signature;
    char *title = signature_title(signature);
    struct buffer text = {0};
    buffer_printf(&text, "%s\n%s%s", title, signature->detail, signature->detail[0] ? "\n" : "");
    if (w->targets.reference != NULL)
        buffer_append_text(&text, "Compare the two runs. A program cannot lower the threshold for "
                                  "threads: for a case\nthat does, use vlzhunt --replay.\n");
    if (signature->kind == KIND_INTERFACE)
        buffer_append_text(&text,
                           "What it prints of each call shows that; its exit status does not.\n");
    buffer_append_text(&text, "\n");
    reproducer_command(&text, finding, name);
    text.size--;

    /* A report's text cannot be let to end the comment that quotes it. */
    struct buffer *comment = template_text(&w->form, "comment");
    for (const char *at = buffer_text(&text); *at != '\0'; at++) {
        const bool is_delimiter = strncmp(at, "*/", 2) == 0 || strncmp(at, "/*", 2) == 0;
        buffer_printf(comment, "%c%s", *at,
                      *at != '\n'     ? (is_delimiter ? " " : "")
                      : at[1] == '\n' ? " *"
                                      : " * ");
    }
    buffer_free(&text);
    free(title);
}

static void set_bytes(struct buffer *text, const struct buffer *bytes)
{
    for (size_t i = 0; i < bytes->size; i++)
        buffer_printf(text, "%s0x%02x",
                      i == 0                  ? "\n    "
                      : i % BYTES_A_LINE == 0 ? ",\n    "
                                              : ", ",
                      bytes->bytes[i]);
}

static void set_flags(struct writer *w)
{
    struct buffer *names = template_text(&w->form, "flags");
    for (size_t i = 0; i < case_total_steps(&w->c); i++)
        w->flags |= case_step(&w->c, i).flags;
    if (w->is_source)
        w->flags &= STEP_RESET;
    if (w->has_calls && (w->compares || w->c.loop > 0))
        w->flags |= STEP_FINISH;
    if (w->targets.list[0] != &target_vlz)
        w->flags &= ~(unsigned)STEP_VIEW;
    for (size_t bit = 0; bit < STEP_FLAG_COUNT; bit++)
        if (template_flag(&w->form, flag_names[bit][1], w->flags & (1U << bit)) &&
            flag_names[bit][0])
            buffer_printf(names, "%s%s = %u", names->size > 0 ? ", " : "", flag_names[bit][0],
                          1U << bit);
}

/* Chooses the parts that the case needs. */
static void choose_parts(struct writer *w, const struct finding *finding)
{
    struct form *t = &w->form;
    const struct hunt_case *c = &w->c;
    const bool is_vlz = w->targets.list[0] == &target_vlz;
    const bool is_compat = w->targets.reference != NULL;
    w->is_source = is_vlz && c->settings[SETTING_DRIVER] != DRIVER_CALLS;
    w->compares = template_flag(t, "compare",
                                is_compat || finding->signature.in_plain_run ||
                                    finding->signature.kind >= KIND_SCHEDULES);
    w->has_calls = w->compares;
    for (size_t i = 0; i < case_total_steps(c) && !w->is_source; i++)
        w->has_calls |= (case_step(c, i).flags & (STEP_RESET | STEP_LIMIT)) == 0;
    template_flag(t, "calls", w->has_calls);
    set_flags(w);

    const bool has_allocator =
        template_flag(t, "allocator",
                      !c->settings[SETTING_SYSTEM_ALLOCATOR] &&
                          (w->compares || !finding->shows_without_allocator));
    struct buffer *failing = template_text(t, "failing");
    if (has_allocator && c->settings[SETTING_FAIL_ALLOCATION] != 0)
        buffer_printf(failing, "%" PRIu64, c->settings[SETTING_FAIL_ALLOCATION]);
    template_flag(t, "failing_once", failing->size > 0 && w->compares);
    const bool loops = template_flag(t, "loop", w->compares || (c->loop > 0 && !w->is_source));
    const bool is_judged = template_flag(
        t, "judged",
        loops || failing->size > 0 || w->is_source || (w->flags & STEP_RESET) ||
            (!is_vlz && case_is_one_call(c)) || targets_hold(&w->targets, &target_plugin));
    w->has_starter = template_flag(t, "starter", is_judged || is_vlz || has_allocator);
    template_flag(t, "exact", w->compares && is_vlz && w->targets.count == 1);
    template_flag(t, "ends", w->compares && !w->is_source && c->settings[SETTING_SINGLE_STREAM]);
    template_flag(t, "details", is_compat);
    template_flag(t, "with_vlz", is_vlz);
    template_flag(t, "with_plugin", targets_hold(&w->targets, &target_plugin));
    template_flag(t, "with_liblzma", reproducer_is_liblzma(w->targets.list[w->targets.count - 1]));

    buffer_printf(template_text(t, "size"), "%zu", c->data.size);
    buffer_printf(template_text(t, "length"), w->flags & STEP_FINISH ? "length" : "%zu",
                  c->data.size);
    set_bytes(template_text(t, "preset"), case_is_raw(c) ? &c->preset : &(struct buffer){0});
    struct buffer *data = template_text(t, "data");
    if (w->has_calls || w->is_source) {
        set_bytes(data, &c->data);
        buffer_append_text(data, c->data.size == 0 ? "0" : "");
    }
}

static const char *suffix_of(const struct writer *w, const struct target *target)
{
    return w->targets.count == 1 ? "" : target == &target_vlz ? "_vlz" : "_other";
}

static void write_step(const struct writer *w, const struct target *target, struct step step,
                       const char *indent)
{
    if (step.flags & STEP_RESET) {
        fprintf(w->file, "%sstart();\n", indent);
        if (w->flags & STEP_FINISH)
            fprintf(w->file, "%slength = %zu;\n", indent, w->c.data.size);
        return;
    }
    if (step.flags & STEP_LIMIT) {
        if (reproducer_is_liblzma(target) && !case_is_one_call(&w->c))
            fprintf(w->file,
                    "%sprintf(\"limit: status %%d\\n\", lzma_memlimit_set(&stream, %" PRIu64
                    "U));\n",
                    indent, step.in);
        return;
    }
    fprintf(w->file, "%scall%s(", indent, suffix_of(w, target));
    if (step.in == STEP_ALL)
        fprintf(w->file, "SIZE_MAX, %" PRIu64, step.out);
    else
        fprintf(w->file, "%" PRIu64 ", %" PRIu64, step.in, step.out);
    const char *separator = ", ";
    for (size_t bit = 0; bit < STEP_FLAG_COUNT; bit++) {
        if (step.flags & w->flags & (1U << bit)) {
            fprintf(w->file, "%s%s", separator, flag_names[bit][0]);
            separator = " | ";
        }
    }
    const bool takes_flags = (w->flags & ~(unsigned)(STEP_RESET | STEP_LIMIT)) != 0;
    fputs(takes_flags && (step.flags & w->flags) == 0 ? ", 0);\n" : ");\n", w->file);
}

/* From a new decoder to its end. */
static void write_run(struct writer *w, const struct target *target, const struct hunt_case *c)
{
    FILE *file = w->file;
    const size_t count = case_total_steps(c);
    if (w->has_starter)
        fprintf(file, "    start%s();\n", suffix_of(w, target));
    else
        template_write(file, &w->form, "inline_start.txt");

    if (target == &target_vlz && c->settings[SETTING_DRIVER] != DRIVER_CALLS) {
        for (unsigned round = 0; round < case_source_rounds(c); round++)
            fputs("    decode_source();\n", file);
    } else {
        for (size_t i = 0; i < count; i++) {
            fputs(i == count - c->loop ? "    while (another_pass()) {\n" : "", file);
            write_step(w, target, case_step(c, i), i < count - c->loop ? "    " : "        ");
        }
        fputs(c->loop > 0 ? "    }\n" : "", file);
    }

    if (target == &target_vlz)
        fprintf(file, "    vlz_decoder_free(decoder);\n    decoder = NULL;\n");
    else if (target == &target_plugin)
        fputs("    if (instance != NULL)\n        vlzhunt_plugin.close(instance);\n    instance = "
              "NULL;\n",
              file);
    else if (!case_is_one_call(c))
        fputs("    lzma_end(&stream);\n", file);
}

static void write_main(struct writer *w, enum fault_kind kind)
{
    fputs("\nint main(void)\n{\n    setbuf(stdout, NULL);\n", w->file);
    write_run(w, w->targets.list[0], &w->c);
    if (w->compares) {
        struct hunt_case plain = w->c;
        case_make_plain(&plain);
        fprintf(w->file, "\n    const struct result first = result;\n    plain = 1;\n");
        write_run(w, w->targets.list[w->targets.count - 1], &plain);
        fputs(kind >= KIND_SCHEDULES ? "    return differ(first, result);\n"
                                     : "    differ(first, result);\n",
              w->file);
    }
    if (kind == KIND_LEAK)
        fputs(
            "    printf(\"%ld allocations not released\\n\", (long)live);\n    return live != 0;\n",
            w->file);
    fputs("}\n", w->file);
}

void reproducer_write(FILE *file, const struct finding *finding, const char *name)
{
    struct writer w = {
        .file = file, .c = finding->c, .targets = targets_named(finding->signature.targets)};
    if (targets_hold(&w.targets, &target_plugin))
        plugin_restrict(&w.c);
    /* Two targets are compared on their plain runs. */
    if (w.targets.count == 2)
        case_make_plain(&w.c);
    set_comment(&w, finding, name);
    choose_parts(&w, finding);
    template_write(file, &w.form, "head.txt");
    for (size_t i = 0; i < w.targets.count; i++) {
        buffer_append_text(template_text(&w.form, "suffix"), suffix_of(&w, w.targets.list[i]));
        reproducer_set_up(&w.form, w.targets.list[i], &w.c, w.compares);
        fputs(w.has_starter ? "\n" : "", file);
        template_write(file, &w.form, "start.txt");
        if (w.has_calls)
            template_write(file, &w.form, "call.txt");
    }
    if (w.is_source) {
        reproducer_set_up_source(&w.form, &w.c);
        template_write(file, &w.form, "source.txt");
    }
    write_main(&w, finding->signature.kind);
    template_free(&w.form);
}
