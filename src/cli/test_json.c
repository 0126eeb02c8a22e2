#include "cli/test_json.h"

#include <stdlib.h>

#include "cli/allocate.h"
#include "cli/json.h"
#include "cli/message.h"
#include "cli/text.h"

static bool is_wanted;
static uint64_t counts[SEVERITY_COUNT];

/* It is printed at its end, so that no message on a terminal falls within its line. */
static struct entry {
    const char *name; /* NULL between inputs. */
    enum severity severity;
    vlz_format format; /* VLZ_FORMAT_AUTO unless it was decoded to its end. */
    uint64_t size, decoded_size;
    vlz_error error;
    char **messages;
    size_t message_count;
} current;

static void take_message(enum severity severity, const char *name, const char *text)
{
    /* A directory or a list that cannot be read gets an entry of its own. */
    const bool is_alone = current.name == NULL;
    if (is_alone)
        test_json_begin(name != NULL ? name : "(stdin)");
    if (severity > current.severity)
        current.severity = severity;
    current.messages = resize((void *)current.messages, current.message_count + 1, sizeof(char *));
    current.messages[current.message_count++] = duplicate(text);
    if (is_alone)
        test_json_end();
}

void test_json_open(void)
{
    is_wanted = true;
    message_copy_to(take_message);
}

void test_json_begin(const char *name)
{
    current = (struct entry){.name = name};
}

void test_json_decoded(vlz_format format, uint64_t size, uint64_t decoded_size)
{
    current.format = format;
    current.size = size;
    current.decoded_size = decoded_size;
}

void test_json_fault(const vlz_error *error)
{
    current.error = *error;
}

static void print_error(const vlz_error *error)
{
    printf(", \"error\": \"%s\"", vlz_status_name(error->status));
    json_number("offset", error->offset);
    if (error->stream != 0)
        json_number("stream", error->stream);
    if (error->block != 0)
        json_number("block", error->block);
}

void test_json_end(void)
{
    static const char *const results[SEVERITY_COUNT] = {"ok", "warning", "error"};
    if (!is_wanted)
        return;
    counts[current.severity]++;
    json_begin_file(current.name);
    printf(", \"result\": \"%s\"", results[current.severity]);
    if (current.format != VLZ_FORMAT_AUTO) {
        json_format(current.format);
        json_number("compressed_size", current.size);
        json_number("uncompressed_size", current.decoded_size);
    }
    if (current.error.status != VLZ_OK)
        print_error(&current.error);
    printf(", \"messages\": [");
    for (size_t i = 0; i < current.message_count; i++) {
        printf("%s", i > 0 ? ", " : "");
        (void)text_print_json(current.messages[i]);
        free(current.messages[i]);
    }
    printf("]}");
    free((void *)current.messages);
    current.name = NULL;
}

void test_json_close(void)
{
    if (!is_wanted)
        return;
    message_copy_to(NULL);
    json_begin_totals(counts[SEVERITY_NOTE] + counts[SEVERITY_WARNING] + counts[SEVERITY_ERROR]);
    json_number("warning_count", counts[SEVERITY_WARNING]);
    json_number("error_count", counts[SEVERITY_ERROR]);
    json_end();
}
