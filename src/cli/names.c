#include "cli/names.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/message.h"
#include "cli/progress.h"

#define UTF8_MARK "\xEF\xBB\xBF"

static const char *list_label(const struct names *names)
{
    return names->options->list_name != NULL ? names->options->list_name : "(stdin)";
}

void names_open(struct names *names, const struct options *options)
{
    *names = (struct names){.options = options};
    if (!options->has_list)
        return;
    names->list = options->list_name != NULL ? fopen(options->list_name, "rb") : stdin;
    if (names->list == NULL)
        message_fatal(options->list_name, "Cannot open the list of files: %s", strerror(errno));
}

static bool is_blank(const char *line)
{
    return line[strspn(line, " \t\v\f\r")] == '\0';
}

/* Why an entry, with its delimiter, cannot be a name; or NULL. */
static const char *entry_fault(const struct names *names, size_t size)
{
    const char *line = names->line;
    char delimiter = names->options->list_delimiter;
    if (names->line_number == 1 &&
        (strncmp(line, "\xFF\xFE", 2) == 0 || strncmp(line, "\xFE\xFF", 2) == 0))
        return "The list starts with the byte-order mark of UTF-16; save it as UTF-8";
    if (delimiter == '\n' && strlen(line) < size)
        return "A name has a null byte in it; use --files0 for such a list, or if it is UTF-16, "
               "save it as UTF-8";
    if (line[size - 1] == delimiter)
        return NULL;
    if (delimiter == '\0')
        return "The last name has no null byte after it; use --files for a list of lines";
    if (memchr(line, '\r', size - 1) != NULL)
        return "The lines end with CR alone; save the list with LF or CRLF line ends";
    /* An editor may leave the last newline out, but a pipe's writer may have died in a name. */
    struct stat status;
    if (is_blank(line) || (fstat(fileno(names->list), &status) == 0 && S_ISREG(status.st_mode)))
        return NULL;
    return "The last name has no newline after it, so it may be cut short";
}

static bool exists(const char *name)
{
    struct stat status;
    return lstat(name, &status) == 0;
}

/* Drops what a Windows editor adds, unless a file really has that name. */
static const char *trim(const struct names *names, size_t length)
{
    char *name = names->line;
    bool has_return =
        names->options->list_delimiter == '\n' && length > 0 && name[length - 1] == '\r';
    bool has_mark = strncmp(name, UTF8_MARK, strlen(UTF8_MARK)) == 0;
    if ((!has_return && !has_mark) || exists(name))
        return name;
    if (has_return)
        name[length - 1] = '\0';
    return has_mark ? name + strlen(UTF8_MARK) : name;
}

static bool is_skipped(const struct names *names, const char *name)
{
    return name[0] == '\0' ||
           (names->options->list_delimiter == '\n' && is_blank(name) && !exists(name));
}

/* SIGUSR1 would interrupt the read, and stdio would drop a part of a name. */
static ssize_t read_entry(struct names *names)
{
    progress_hold(true);
    ssize_t size =
        getdelim(&names->line, &names->capacity, names->options->list_delimiter, names->list);
    progress_hold(names->options->mode == MODE_LIST);
    return size;
}

static bool next_from_list(struct names *names, const char **name)
{
    do {
        ssize_t size = read_entry(names);
        if (ferror(names->list) || (size < 0 && !feof(names->list))) {
            message_error(list_label(names), "Cannot read the list of files: %s", strerror(errno));
            return false;
        }
        if (size <= 0)
            return false;

        names->line_number++;
        const char *fault = entry_fault(names, (size_t)size);
        if (fault != NULL) {
            message_error(list_label(names), "Entry %zu: %s", names->line_number, fault);
            return false;
        }
        if (names->line[size - 1] == names->options->list_delimiter)
            names->line[--size] = '\0';
        *name = trim(names, (size_t)size);
    } while (is_skipped(names, *name));
    return true;
}

bool names_next(struct names *names, const char **name)
{
    const struct options *options = names->options;
    while (names->next_operand < options->name_count) {
        *name = options->names[names->next_operand++];
        if (strcmp(*name, "-") != 0)
            return true;
        *name = NULL;
        if (names->list != stdin)
            return true;
        message_error(NULL, "Standard input cannot give both the list of files and the data");
    }
    return names->list != NULL && next_from_list(names, name);
}

void names_close(struct names *names)
{
    if (names->list != NULL && names->list != stdin)
        (void)fclose(names->list);
    free(names->line);
}
