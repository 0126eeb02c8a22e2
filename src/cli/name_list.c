#include "cli/name_list.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/message.h"
#include "cli/progress.h"

#define UTF8_MARK "\xEF\xBB\xBF"

static const char *list_label(const struct name_list *list)
{
    return list->options->list_name != NULL ? list->options->list_name : "(stdin)";
}

void name_list_open(struct name_list *list, const struct options *options)
{
    *list = (struct name_list){.options = options};
    if (!options->has_list)
        return;
    list->file = options->list_name != NULL ? fopen(options->list_name, "rb") : stdin;
    if (list->file != NULL)
        return;
    message_error(options->list_name, "Cannot open the list of files: %s", strerror(errno));
    /* A document is printed whatever goes wrong. */
    if (!options->json)
        message_exit();
}

static bool is_blank(const char *line)
{
    return line[strspn(line, " \t\v\f\r")] == '\0';
}

/* Why an entry, with its delimiter, cannot be a name; or NULL. */
static const char *entry_fault(const struct name_list *list, size_t size)
{
    const char *line = list->line;
    char delimiter = list->options->list_delimiter;
    if (list->line_number == 1 &&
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
    if (is_blank(line) || (fstat(fileno(list->file), &status) == 0 && S_ISREG(status.st_mode)))
        return NULL;
    return "The last name has no newline after it, so it may be cut short";
}

static bool exists(const char *name)
{
    struct stat status;
    return lstat(name, &status) == 0;
}

/* Drops what a Windows editor adds, unless a file really has that name. */
static const char *trim(const struct name_list *list, size_t length)
{
    char *name = list->line;
    bool has_return =
        list->options->list_delimiter == '\n' && length > 0 && name[length - 1] == '\r';
    bool has_mark = strncmp(name, UTF8_MARK, strlen(UTF8_MARK)) == 0;
    if ((!has_return && !has_mark) || exists(name))
        return name;
    if (has_return)
        name[length - 1] = '\0';
    return has_mark ? name + strlen(UTF8_MARK) : name;
}

static bool is_skipped(const struct name_list *list, const char *name)
{
    return name[0] == '\0' ||
           (list->options->list_delimiter == '\n' && is_blank(name) && !exists(name));
}

/* SIGUSR1 would interrupt the read, and stdio would drop a part of a name. */
static ssize_t read_entry(struct name_list *list)
{
    progress_hold(true);
    ssize_t size =
        getdelim(&list->line, &list->capacity, list->options->list_delimiter, list->file);
    progress_hold(list->options->mode == MODE_LIST || list->options->json);
    return size;
}

bool name_list_next(struct name_list *list, const char **name)
{
    if (list->file == NULL)
        return false;
    do {
        ssize_t size = read_entry(list);
        if (ferror(list->file) || (size < 0 && !feof(list->file))) {
            message_error(list_label(list), "Cannot read the list of files: %s", strerror(errno));
            return false;
        }
        if (size <= 0)
            return false;

        list->line_number++;
        const char *fault = entry_fault(list, (size_t)size);
        if (fault != NULL) {
            message_error(list_label(list), "Entry %zu: %s", list->line_number, fault);
            return false;
        }
        if (list->line[size - 1] == list->options->list_delimiter)
            list->line[--size] = '\0';
        *name = trim(list, (size_t)size);
    } while (is_skipped(list, *name));
    return true;
}

void name_list_close(struct name_list *list)
{
    if (list->file != NULL && list->file != stdin)
        (void)fclose(list->file);
    free(list->line);
}
