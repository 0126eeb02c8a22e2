#include "cli/message.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/text.h"

enum {
    STATUS_ERROR = 1,
    STATUS_WARNING = 2
};

static const char *program = "vlzcat";
static enum verbosity verbosity = VERBOSITY_NORMAL;
static bool failed, warned, warnings_forgiven;
static void (*copy)(enum severity severity, const char *name, const char *text);
static size_t transient_width; /* Of the progress line that is on the terminal, or 0. */

/* A line is gathered and then written at once, so that processes that share standard error do not
 * mix their lines. */
struct line {
    char text[4096];
    size_t length;
};

static void line_flush(struct line *line)
{
    (void)fwrite(line->text, 1, line->length, stderr);
    line->length = 0;
}

static void line_add(struct line *line, const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (line->length == sizeof line->text)
            line_flush(line);
        line->text[line->length++] = bytes[i];
    }
}

static void line_add_escaped(struct line *line, const char *text)
{
    while (*text != '\0') {
        struct character character = text_character(text);
        if (character.printable)
            line_add(line, text, character.length);
        for (size_t i = 0; !character.printable && i < character.length; i++) {
            char escape[8];
            (void)snprintf(escape, sizeof escape, "\\x%02x", (unsigned char)text[i]);
            line_add(line, escape, 4);
        }
        text += character.length;
    }
}

static void line_add_label(struct line *line, const char *label)
{
    if (label == NULL)
        return;
    line_add_escaped(line, label);
    line_add(line, ": ", 2);
}

static void line_erase_transient(struct line *line)
{
    if (transient_width == 0)
        return;
    for (; transient_width > 0; transient_width--)
        line_add(line, " ", 1);
    line_add(line, "\r", 1);
}

static void write_line(const char *prefix, const char *name, const char *text)
{
    struct line line = {.length = 0};
    (void)fflush(stdout); /* Keeps a listing and its errors in order. */
    line_erase_transient(&line);
    line_add_label(&line, prefix);
    line_add_label(&line, name);
    line_add_escaped(&line, text);
    line_add(&line, "\n", 1);
    line_flush(&line);
}

__attribute__((format(printf, 3, 0))) static void say(enum severity severity, const char *name,
                                                      const char *format, va_list arguments)
{
    char text[2048];
    (void)vsnprintf(text, sizeof text, format, arguments);
    failed |= severity == SEVERITY_ERROR;
    warned |= severity == SEVERITY_WARNING;
    if (verbosity >= (severity == SEVERITY_ERROR ? VERBOSITY_ERRORS : VERBOSITY_NORMAL))
        write_line(program, name, text);
    if (copy != NULL)
        copy(severity, name, text);
}

void message_copy_to(void (*function)(enum severity severity, const char *name, const char *text))
{
    copy = function;
}

void message_set_program(const char *name)
{
    program = name;
}

const char *message_program(void)
{
    return program;
}

void message_adjust_verbosity(int step)
{
    int level = (int)verbosity + step;
    if (level >= VERBOSITY_SILENT && level <= VERBOSITY_DEBUG)
        verbosity = (enum verbosity)level;
}

enum verbosity message_verbosity(void)
{
    return verbosity;
}

void message_error(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(SEVERITY_ERROR, name, format, arguments);
    va_end(arguments);
}

void message_warning(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(SEVERITY_WARNING, name, format, arguments);
    va_end(arguments);
}

void message_note(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(SEVERITY_NOTE, name, format, arguments);
    va_end(arguments);
}

void message_fatal(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    copy = NULL; /* It may be what has run out of memory. */
    say(SEVERITY_ERROR, name, format, arguments);
    va_end(arguments);
    message_exit();
}

void message_report(const char *name, const char *text)
{
    write_line(NULL, name, text);
}

void message_transient(const char *text)
{
    struct line line = {.length = 0};
    line_erase_transient(&line);
    transient_width = strlen(text);
    line_add(&line, text, transient_width);
    line_add(&line, "\r", 1);
    line_flush(&line);
}

void message_fail_quietly(void)
{
    failed = true;
}

bool message_has_failed(void)
{
    return failed;
}

void message_forgive_warnings(void)
{
    warnings_forgiven = true;
}

void message_exit(void)
{
    /* NFS reports a full disk or quota as late as close. */
    if (fflush(stdout) != 0 || ferror(stdout) || close(STDOUT_FILENO) != 0) {
        failed = true;
        if (errno != EPIPE)
            message_error("(stdout)", "Write error: %s", strerror(errno));
    }
    if (failed)
        exit(STATUS_ERROR);
    exit(warned && !warnings_forgiven ? STATUS_WARNING : EXIT_SUCCESS);
}
