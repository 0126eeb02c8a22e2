#include "cli/names.h"

#include <stdlib.h>
#include <string.h>

#include "cli/allocate.h"
#include "cli/message.h"
#include "cli/path.h"
#include "cli/tree.h"

static void append(struct names *names, struct name name)
{
    if (names->count == names->capacity) {
        names->capacity = 2 * names->capacity + 16;
        names->queue = resize(names->queue, names->capacity, sizeof *names->queue);
    }
    names->queue[names->count++] = name;
}

static void append_from_tree(void *names, char *path, bool is_hidden)
{
    append(names, (struct name){.path = path, .is_in_tree = true, .is_hidden = is_hidden});
}

static void add(struct names *names, const char *path)
{
    const size_t first = names->count;
    if (!names->options->recursive || !tree_walk(path, names->options, append_from_tree, names))
        append(names, (struct name){.path = duplicate(path)});
    const size_t kept = path_last_component(path);
    for (size_t i = first; i < names->count; i++)
        names->queue[i].kept = kept + strspn(names->queue[i].path + kept, "/");
}

static void drop_from(struct names *names, size_t first)
{
    while (names->count > first)
        free(names->queue[--names->count].path);
    names->next = first;
}

void names_open(struct names *names, const struct options *options)
{
    *names = (struct names){.options = options};
    name_list_open(&names->list, options);
    for (size_t i = 0; i < options->name_count; i++) {
        if (strcmp(options->names[i], "-") != 0)
            add(names, options->names[i]);
        else if (names->list.file != stdin)
            append(names, (struct name){.path = NULL});
        else
            message_error(NULL, "Standard input cannot give both the list of files and the data");
    }
    /* Each input must be known before a file is replaced, so that it can be spared. */
    if (options->force && options->output_dir != NULL) {
        for (const char *path; name_list_next(&names->list, &path);)
            add(names, path);
        name_list_close(&names->list);
        names->list = (struct name_list){.options = options};
    }
    names->operand_count = names->count;
}

const struct name *names_next(struct names *names)
{
    while (names->next == names->count) {
        const char *path;
        if (!name_list_next(&names->list, &path))
            return NULL;
        drop_from(names, names->operand_count);
        add(names, path);
    }
    names->number++;
    return &names->queue[names->next++];
}

bool names_are_one(const struct names *names)
{
    return names->operand_count == 1 && !names->options->has_list;
}

struct name_count names_count(const struct names *names)
{
    struct name_count count;
    if (names->options->has_list)
        (void)snprintf(count.text, sizeof count.text, "(%zu)", names->number);
    else
        (void)snprintf(count.text, sizeof count.text, "(%zu/%zu)", names->number,
                       names->operand_count);
    return count;
}

void names_close(struct names *names)
{
    drop_from(names, 0);
    free(names->queue);
    name_list_close(&names->list);
}
