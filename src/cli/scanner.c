#include "cli/scanner.h"

#include <limits.h>
#include <popt.h>
#include <stdlib.h>
#include <string.h>

#include "cli/allocate.h"
#include "cli/message.h"

/* popt returns an option's index in the table plus this, and 0 for an operand. */
#define FIRST_VALUE 1

static _Noreturn void refuse(const char *word, const char *cause)
{
    message_fatal(word, "%s; try '%s --help'", cause, message_program());
}

/* popt would take the next word as an optional value, where getopt_long takes only --name=VALUE.
 * So those options are declared as flags, and recover() picks up a value that popt rejects. */
static struct poptOption *new_popt_table(void)
{
    struct poptOption *table = allocate(option_count + 1, sizeof *table);
    for (size_t i = 0; i < option_count; i++) {
        const struct option_entry *option = &option_table[i];
        table[i].longName = option->name;
        table[i].shortName = option->letter;
        table[i].argInfo = option->argument == ARGUMENT_REQUIRED ? POPT_ARG_STRING : POPT_ARG_NONE;
        table[i].val = (int)i + FIRST_VALUE;
    }
    return table;
}

/* popt would replace "!#:+" in a value by the next operand. So it is given each word with a dot
 * after every exclamation mark. */
static char *disguise(const char *word)
{
    char *copy = allocate(2 * strlen(word) + 1, 1);
    for (char *to = copy; *word != '\0'; word++) {
        *to++ = *word;
        if (*word == '!')
            *to++ = '.';
    }
    return copy;
}

/* Takes those dots out again, in place. Accepts NULL. */
static char *reveal(char *word)
{
    for (char *at = word; at != NULL && (at = strstr(at, "!.")) != NULL; at++)
        memmove(at + 1, at + 2, strlen(at + 2) + 1);
    return word;
}

/* The option that a word such as "--dec" or "--suf=.x" names. */
static const struct option_entry *find_long_option(const char *word)
{
    const char *name = word + 2;
    size_t length = strcspn(name, "=");
    const struct option_entry *found = NULL;
    const struct option_entry *rival = NULL;

    for (size_t i = 0; i < option_count; i++) {
        const struct option_entry *option = &option_table[i];
        if (option->name == NULL || strncmp(option->name, name, length) != 0)
            continue;
        if (option->name[length] == '\0')
            return option;
        if (found == NULL || (found->rank == RANK_LATE && option->rank != RANK_LATE)) {
            found = option;
            rival = NULL;
        } else if (option->rank != RANK_LATE || found->rank == RANK_LATE) {
            rival = option;
        }
    }
    if (found == NULL)
        refuse(word, "Unknown option");
    if (rival != NULL)
        message_fatal(word, "Ambiguous option: it could be --%s or --%s", found->name, rival->name);
    return found;
}

/* Deals with the two forms that popt lacks: abbreviations, and optional values. */
static bool recover(poptContext context, int error, const char *word, scanner_callback *callback,
                    void *opaque)
{
    if (error == POPT_ERROR_NOARG)
        refuse(word, "The option needs a value");
    if (error != POPT_ERROR_BADOPT && error != POPT_ERROR_UNWANTEDARG)
        refuse(word, poptStrerror(error));
    if (strncmp(word, "--", 2) != 0)
        refuse(word, "Unknown option");

    const struct option_entry *option = find_long_option(word);
    const char *equals = strchr(word, '=');
    if (equals != NULL && option->argument == ARGUMENT_NONE)
        refuse(word, "The option takes no value");
    if (equals != NULL || option->argument != ARGUMENT_REQUIRED)
        return callback(opaque, option, equals != NULL ? equals + 1 : NULL);

    /* The value is the next word, so popt must see the option again, in full. */
    char *full = join("--", 2, option->name);
    const char *words[] = {full, NULL};
    if (poptStuffArgs(context, words) != 0)
        refuse(word, "Cannot expand the abbreviation");
    free(full);
    return true;
}

void scan_arguments(int argc, const char **argv, scanner_callback *callback, void *opaque)
{
    if (argc < 2)
        return;
    struct poptOption *table = new_popt_table();
    char **words = allocate((size_t)argc + 1, sizeof *words);
    for (int i = 0; i < argc; i++)
        words[i] = disguise(argv[i]);
    /* To popt alone, this is another name for POSIXLY_CORRECT. */
    (void)unsetenv("POSIX_ME_HARDER");
    poptContext context = poptGetContext(NULL, argc, (const char **)words, table,
                                         POPT_CONTEXT_NO_EXEC | POPT_CONTEXT_ARG_OPTS);
    if (context == NULL)
        out_of_memory();

    bool goes_on = true;
    for (int result; goes_on && (result = poptGetNextOpt(context)) != -1;) {
        if (result < 0) {
            char *word = reveal(duplicate(poptBadOption(context, POPT_BADOPTION_NOALIAS)));
            goes_on = recover(context, result, word, callback, opaque);
            free(word);
            continue;
        }
        const struct option_entry *option = result > 0 ? &option_table[result - FIRST_VALUE] : NULL;
        bool has_value = option == NULL || option->argument == ARGUMENT_REQUIRED;
        char *value = has_value ? reveal(poptGetOptArg(context)) : NULL;
        goes_on = callback(opaque, option, value);
        free(value);
    }
    poptFreeContext(context);
    for (int i = 0; i < argc; i++)
        free(words[i]);
    free((void *)words);
    free(table);
}

void scan_variable(const char *name, scanner_callback *callback, void *opaque)
{
    static const char spaces[] = " \t\n\v\f\r";
    const char *text = getenv(name);
    if (text == NULL)
        return;

    char *copy = duplicate(text);
    const char **words = allocate(strlen(text) / 2 + 3, sizeof *words);
    int count = 0;
    words[count++] = name;
    char *rest = NULL;
    for (char *word = strtok_r(copy, spaces, &rest); word != NULL && count < INT_MAX;
         word = strtok_r(NULL, spaces, &rest))
        words[count++] = word;
    scan_arguments(count, words, callback, opaque);
    free((void *)words);
    free(copy);
}
