#include "cli/path.h"

#include <string.h>

#include "cli/allocate.h"

/* Returns NULL unless the last part of the name is the suffix with something before it. */
static char *replace_suffix(const char *name, const char *suffix, const char *replacement)
{
    size_t length = strlen(name);
    if (length <= strlen(suffix))
        return NULL;
    size_t stem = length - strlen(suffix);
    if (name[stem - 1] == '/' || strcmp(name + stem, suffix) != 0)
        return NULL;
    return join(name, stem, replacement);
}

char *path_decoded(const char *name, const struct options *options)
{
    static const struct {
        const char *suffix, *replacement;
    } rules[] = {{".xz", ""}, {".txz", ".tar"}, {".lzma", ""}, {".tlz", ".tar"}, {".lz", ""}};

    char *result = NULL;
    for (size_t i = 0; !options->raw && result == NULL && i < sizeof rules / sizeof rules[0]; i++)
        result = replace_suffix(name, rules[i].suffix, rules[i].replacement);
    if (result == NULL && options->suffix != NULL)
        result = replace_suffix(name, options->suffix, "");
    return result;
}

char *path_directory(const char *name)
{
    const char *slash = strrchr(name, '/');
    return slash != NULL ? join(name, (size_t)(slash - name), "/") : duplicate("./");
}

char *path_within(const char *directory, const char *name)
{
    const size_t length = strlen(directory);
    return printed("%s%s%s", directory, length > 0 && directory[length - 1] == '/' ? "" : "/",
                   name);
}

size_t path_last_component(const char *name)
{
    size_t end = strlen(name);
    while (end > 0 && name[end - 1] == '/')
        end--;
    size_t start = end;
    while (start > 0 && name[start - 1] != '/')
        start--;
    const bool is_dots = end - start <= 2 && strspn(name + start, ".") == end - start;
    return is_dots ? strlen(name) : start;
}
