#include "hunt/template.h"

#include <string.h>

#include "hunt/embedded.h"
#include "hunt/util.h"

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz_"

static struct buffer *find(struct form *form, const char *name, size_t length)
{
    for (size_t i = 0; i < form->count; i++)
        if (strlen(form->values[i].name) == length &&
            strncmp(form->values[i].name, name, length) == 0)
            return &form->values[i].text;
    return NULL;
}

struct buffer *template_text(struct form *form, const char *name)
{
    struct buffer *text = find(form, name, strlen(name));
    if (text == NULL) {
        if (form->count == COUNT_OF(form->values))
            fatal("a template has too many names");
        form->values[form->count].name = name;
        text = &form->values[form->count++].text;
    }
    text->size = 0;
    return text;
}

bool template_flag(struct form *form, const char *name, bool condition)
{
    buffer_append_text(template_text(form, name), condition ? "1" : "");
    return condition;
}

static struct buffer *take_name(struct form *form, const char **at)
{
    const size_t length = strspn(*at, NAME_LETTERS);
    struct buffer *text = find(form, *at, length);
    if (text == NULL)
        fatal("a template has the unknown name '%.*s'", (int)length, *at);
    *at += length;
    return text;
}

/* Takes the space after it too. */
static bool take_condition(struct form *form, const char **at)
{
    const bool is_negated = **at == '!';
    *at += is_negated;
    const bool holds = (take_name(form, at)->size > 0) != is_negated;
    *at += **at == ' ';
    return holds;
}

static void write_line(FILE *file, struct form *form, const char *at)
{
    while (*at == '@')
        if (at++, !take_condition(form, &at))
            return;
    for (bool is_optional = false; *at != '\n';) {
        if (at[0] == '$' && at[1] == '[') {
            at += 2;
            is_optional = true;
            if (!take_condition(form, &at))
                at = strchr(at, ']');
        } else if (*at == ']' && is_optional) {
            is_optional = false;
            at++;
        } else if (*at++ == '$') {
            fputs(buffer_text(take_name(form, &at)), file);
        } else {
            fputc(at[-1], file);
        }
    }
    fputc('\n', file);
}

void template_write(FILE *file, struct form *form, const char *file_name)
{
    const struct embedded_file *found = embedded_templates;
    while (strcmp(found->name, file_name) != 0)
        found++;
    for (const char *line = (const char *)found->bytes; *line != '\0';
         line = strchr(line, '\n') + 1)
        write_line(file, form, line);
}

void template_free(struct form *form)
{
    for (size_t i = 0; i < form->count; i++)
        buffer_free(&form->values[i].text);
    form->count = 0;
}
