/* Messages on standard error, and the exit status that follows from them. */
#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

#include <stdbool.h>
#include <stdio.h>

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))

enum verbosity {
    VERBOSITY_SILENT,  /* -qq */
    VERBOSITY_ERRORS,  /* -q */
    VERBOSITY_NORMAL,  /* Warnings too. */
    VERBOSITY_VERBOSE, /* -v */
    VERBOSITY_DEBUG    /* -vv */
};

enum severity {
    SEVERITY_NOTE,
    SEVERITY_WARNING,
    SEVERITY_ERROR,
    SEVERITY_COUNT
};

/* From now on the function, unless it is NULL, also gets each message, at any verbosity. */
void message_copy_to(void (*function)(enum severity severity, const char *name, const char *text));

void message_set_program(const char *name);
const char *message_program(void);

/* Moves up or down by one level. */
void message_adjust_verbosity(int step);
enum verbosity message_verbosity(void);

/* Each writes the line "PROGRAM: NAME: TEXT", without the name if it is NULL. Control characters
 * are escaped all through the line, so the arguments may be anyone's text. */
PRINTF_LIKE(2) void message_error(const char *name, const char *format, ...);   /* Status 1. */
PRINTF_LIKE(2) void message_warning(const char *name, const char *format, ...); /* Status 2. */
PRINTF_LIKE(2) void message_note(const char *name, const char *format, ...);    /* Not under -q. */
PRINTF_LIKE(2) _Noreturn void message_fatal(const char *name, const char *format, ...);

/* The line "NAME: TEXT", at any verbosity. */
void message_report(const char *name, const char *text);

/* Shows plain ASCII on a terminal, until the next line of any kind takes its place. */
void message_transient(const char *text);

/* Makes the exit status 1 with no message. */
void message_fail_quietly(void);

/* Whether the exit status is going to be 1. */
bool message_has_failed(void);

/* -Q: warnings leave the exit status at 0. */
void message_forgive_warnings(void);

/* Flushes and closes standard output, reports a failure to write it, and exits with 0, 1 or 2. */
_Noreturn void message_exit(void);

#endif
