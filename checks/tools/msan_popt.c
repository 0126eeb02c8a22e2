/* Lets MemorySanitizer builds use the system's libpopt, which is not instrumented: all that it
 * writes would look uninitialised. The linker's --wrap sends the programs' calls here, where the
 * checks are off for as long as popt runs, and what it returns is marked as written. */
#include <popt.h>
#include <sanitizer/msan_interface.h>

#define WRAP(type, name, parameters, arguments, mark)                                              \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        __msan_scoped_disable_interceptor_checks();                                                \
        type result = __real_##name arguments;                                                     \
        __msan_scoped_enable_interceptor_checks();                                                 \
        mark(result);                                                                              \
        return result;                                                                             \
    }

static void mark_string(const char *string)
{
    if (string != NULL)
        __msan_unpoison_string(string);
}

static void mark_strings(const char **strings)
{
    for (; strings != NULL; strings++) {
        __msan_unpoison(strings, sizeof *strings);
        if (*strings == NULL)
            break;
        mark_string(*strings);
    }
}

WRAP(int, poptGetNextOpt, (poptContext context), (context), (void))
WRAP(int, poptStuffArgs, (poptContext context, const char **words), (context, words), (void))
WRAP(char *, poptGetOptArg, (poptContext context), (context), mark_string)
WRAP(const char *, poptBadOption, (poptContext context, unsigned flags), (context, flags),
     mark_string)
WRAP(const char **, poptGetArgs, (poptContext context), (context), mark_strings)

void __real_poptPrintHelp(poptContext context, FILE *file, int flags);
void __wrap_poptPrintHelp(poptContext context, FILE *file, int flags);
void __wrap_poptPrintHelp(poptContext context, FILE *file, int flags)
{
    __msan_scoped_disable_interceptor_checks();
    __real_poptPrintHelp(context, file, flags);
    __msan_scoped_enable_interceptor_checks();
}
