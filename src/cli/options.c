#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

#include "cli/allocate.h"
#include "cli/help.h"
#include "cli/message.h"
#include "cli/scanner.h"
#include "cli/size.h"
#include "os/minmax.h"

#define THREADS_MAX 16384

static void set_format(struct options *options, const char *value)
{
    static const char *const names[] = {"auto", "xz", "lzma", "alone", "lzip", "raw", NULL};
    static const vlz_format formats[] = {VLZ_FORMAT_AUTO, VLZ_FORMAT_XZ,   VLZ_FORMAT_LZMA,
                                         VLZ_FORMAT_LZMA, VLZ_FORMAT_LZIP, VLZ_FORMAT_RAW_LZMA2};
    options->format = formats[choice_parse("--format", value, names)];
    options->raw = options->format == VLZ_FORMAT_RAW_LZMA2;
}

static void set_suffix(struct options *options, const char *value)
{
    if (value[0] == '\0' || strchr(value, '/') != NULL)
        message_fatal("--suffix", "'%s' cannot be the end of a file's name", value);
    free(options->suffix);
    options->suffix = duplicate(value);
}

static void set_list(struct options *options, const char *name, char delimiter)
{
    if (options->has_list)
        message_fatal(NULL, "--files or --files0 can be given only once");
    options->has_list = true;
    options->list_name = name != NULL ? duplicate(name) : NULL;
    options->list_delimiter = delimiter;
}

static void add_range(struct options *options, const char *value)
{
    const char *colon = strchr(value, ':');
    if (colon == NULL)
        message_fatal("--range", "'%s' is not START:LENGTH; leave LENGTH empty for the rest",
                      value);
    struct range range = {.is_from_end = value[0] == '-'};
    const char *digits = range.is_from_end ? value + 1 : value;
    char *start = join(digits, (size_t)(colon - digits), "");
    range.start = size_parse("--range", start, 0, UINT64_MAX);
    free(start);
    range.length =
        colon[1] == '\0' ? VLZ_UNLIMITED : size_parse("--range", colon + 1, 0, UINT64_MAX);
    options->ranges = resize(options->ranges, options->range_count + 1, sizeof range);
    options->ranges[options->range_count++] = range;
}

static void set_destination(char **destination, const char *label, const char *value)
{
    if (value[0] == '\0')
        message_fatal(label, "The name is empty");
    if (*destination != NULL)
        message_fatal(label, "It can be given only once");
    *destination = duplicate(value);
}

static void set_salvage(struct options *options, const char *value)
{
    static const char *const choices[] = {"zero", NULL};
    if (value != NULL)
        choice_parse("--salvage", value, choices);
    options->salvage = value != NULL ? SALVAGE_ZERO : SALVAGE_SKIP;
}

/* The options that have no effect, but whose mistakes xz would report. */
static void check_ignored(const struct option_entry *option, const char *label, const char *value)
{
    static const char *const checks[] = {"none", "crc32", "crc64", "sha256", NULL};
    struct chain unused;
    if (option->id == OPTION_CHECK)
        choice_parse(label, value, checks);
    else if (option->id == OPTION_IGNORED_NUMBER)
        size_parse(label, value, 0, UINT64_MAX);
    else if (option->id == OPTION_OTHER_FILTERS)
        chain_set_whole(&unused, value);
}

/* As in xz, these act at once, with the options that came before them. */
static _Noreturn void print_and_exit(const struct options *options, enum option_id id)
{
    if (id == OPTION_INFO_MEMORY)
        memory_print(&options->memory, options->robot);
    else if (id == OPTION_FILTERS_HELP)
        help_print_filters(options->robot);
    else if (id == OPTION_VERSION)
        help_print_version(options->robot);
    else
        help_print(id == OPTION_LONG_HELP);
    message_exit();
}

static void apply_flag(struct options *options, const struct option_entry *option)
{
    options->mode = personality_mode_after(options->mode, option);
    switch (option->id) {
    case OPTION_KEEP:
        options->keep = true;
        break;
    case OPTION_FORCE:
        options->force = true;
        break;
    case OPTION_STDOUT:
        options->to_stdout = true;
        break;
    case OPTION_RECURSIVE:
        options->recursive = true;
        break;
    case OPTION_NO_SPARSE:
        options->no_sparse = true;
        break;
    case OPTION_NO_SYNC:
        options->no_sync = true;
        break;
    case OPTION_SINGLE_STREAM:
        options->single_stream = true;
        break;
    case OPTION_IGNORE_CHECK:
        options->ignore_check = true;
        break;
    case OPTION_IGNORE_TRAILING:
        options->ignore_trailing = true;
        break;
    case OPTION_TRUST_TRAILERS:
        options->trust_trailers = true;
        break;
    case OPTION_ROBOT:
        options->robot = true;
        break;
    case OPTION_JSON:
        options->json = true;
        break;
    case OPTION_PRESET:
        chain_set_preset(&options->chain, (unsigned)(option->letter - '0'));
        break;
    case OPTION_FAST:
        chain_set_preset(&options->chain, 0);
        break;
    case OPTION_BEST:
        chain_set_preset(&options->chain, 9);
        break;
    case OPTION_EXTREME:
        chain_set_preset(&options->chain, options->chain.preset);
        break;
    case OPTION_QUIET:
        message_adjust_verbosity(-1);
        break;
    case OPTION_VERBOSE:
        message_adjust_verbosity(1);
        break;
    case OPTION_NO_WARN:
        message_forgive_warnings();
        break;
    case OPTION_INFO_MEMORY:
    case OPTION_FILTERS_HELP:
    case OPTION_HELP:
    case OPTION_LONG_HELP:
    case OPTION_VERSION:
        print_and_exit(options, option->id);
    default:
        break;
    }
}

static void apply_optional(struct options *options, const struct option_entry *option,
                           const char *value)
{
    switch (option->id) {
    case OPTION_FILES:
        set_list(options, value, '\n');
        break;
    case OPTION_FILES0:
        set_list(options, value, '\0');
        break;
    case OPTION_SALVAGE:
        set_salvage(options, value);
        break;
    default:
        chain_append(&options->chain, option->name, value);
        break;
    }
}

static void apply_required(struct options *options, const struct option_entry *option,
                           const char *value)
{
    struct memory_limits *memory = &options->memory;
    char label[32];
    (void)snprintf(label, sizeof label, "--%s", option->name);

    switch (option->id) {
    case OPTION_SUFFIX:
        set_suffix(options, value);
        break;
    case OPTION_OUTPUT:
        set_destination(&options->output, label, value);
        break;
    case OPTION_OUTPUT_DIR:
        set_destination(&options->output_dir, label, value);
        break;
    case OPTION_FORMAT:
        set_format(options, value);
        break;
    case OPTION_OFFSET:
        options->offset = offset_parse(label, value);
        break;
    case OPTION_RANGE:
        add_range(options, value);
        break;
    case OPTION_THREADS:
        options->threads = (unsigned)size_parse(label, value + (value[0] == '+'), 0, THREADS_MAX);
        break;
    case OPTION_MAX_OUTPUT:
        options->output_limit = size_parse(label, value, 0, UINT64_MAX);
        break;
    case OPTION_MEMLIMIT:
        memory->compress = memory->decompress = memory->threads = memory_parse_limit(label, value);
        break;
    case OPTION_MEMLIMIT_COMPRESS:
        memory->compress = memory_parse_limit(label, value);
        break;
    case OPTION_MEMLIMIT_DECOMPRESS:
        memory->decompress = memory_parse_limit(label, value);
        break;
    case OPTION_MEMLIMIT_THREADS:
        memory->threads = memory_parse_limit(label, value);
        break;
    case OPTION_FILTERS:
        chain_set_whole(&options->chain, value);
        break;
    default:
        check_ignored(option, label, value);
        break;
    }
}

/* Operands in the environment are ignored, as in xz. */
static bool take_option(void *opaque, const struct option_entry *option, const char *value)
{
    if (option == NULL)
        return true;
    if (option->argument == ARGUMENT_NONE)
        apply_flag(opaque, option);
    else if (option->argument == ARGUMENT_OPTIONAL)
        apply_optional(opaque, option, value);
    else
        apply_required(opaque, option, value);
    return true;
}

static bool take_argument(void *opaque, const struct option_entry *option, const char *value)
{
    struct options *options = opaque;
    if (option == NULL)
        options->names[options->name_count++] = duplicate(value);
    else
        (void)take_option(options, option, value);
    if (option != NULL && option->id == OPTION_FILTER)
        chain_append(&options->given, option->name, value);
    else if (option != NULL && option->id == OPTION_FILTERS)
        chain_set_whole(&options->given, value);
    return true;
}

static bool has_named_input(const struct options *options)
{
    for (size_t i = 0; i < options->name_count; i++)
        if (strcmp(options->names[i], "-") != 0)
            return true;
    return options->has_list;
}

static bool is_partial(const struct options *options)
{
    return options->range_count > 0 || options->salvage != SALVAGE_OFF;
}

/* Until here, to_stdout tells whether -c was given. */
static void choose_destination(struct options *options, bool is_stdout_the_default)
{
    const bool has_output = options->output != NULL;
    const bool has_directory = options->output_dir != NULL;
    if ((int)has_output + (int)has_directory + (int)options->to_stdout > 1)
        message_fatal(NULL,
                      "Only one of --stdout, --output and --output-dir can be used at a time");
    if ((has_output || has_directory) && options->mode != MODE_DECODE)
        message_fatal(NULL, "--output and --output-dir are for decoding, not --test or --list");
    if (has_directory && is_partial(options))
        message_fatal(NULL, "--range and --salvage write to standard output or --output, not to "
                            "--output-dir");
    if (has_output && strcmp(options->output, "-") == 0) {
        free(options->output);
        options->output = NULL;
    }
    /* A part of the data must never take the place of the input. */
    options->to_stdout |=
        has_output || is_partial(options) || (is_stdout_the_default && !has_directory);
    options->keep |= has_output || has_directory || options->single_stream ||
                     options->ignore_trailing || options->offset > 0;
}

static void check_combination(const struct options *options)
{
    bool listing = options->mode == MODE_LIST;
    bool salvaging = options->salvage != SALVAGE_OFF;
    if (options->robot && !listing)
        message_fatal(NULL, "--robot works only with --list, --info-memory, --filters-help and "
                            "--version");
    if (options->json && (options->mode == MODE_DECODE || options->robot))
        message_fatal(NULL, "--json works only with --list or --test, and without --robot");
    if ((int)listing + (int)salvaging + (int)(options->range_count > 0) > 1)
        message_fatal(NULL, "Only one of --list, --range and --salvage can be used at a time");
    if (options->raw && listing)
        message_fatal(NULL, "--list cannot describe a raw stream, which has no headers");
    if (options->raw && options->suffix == NULL && options_write_files(options) &&
        has_named_input(options))
        message_fatal(NULL, "Raw streams have no usual suffix: give --suffix, or --stdout");
}

void options_parse(struct options *options, int argc, const char **argv)
{
    const struct personality *personality = personality_of(argc, argv);
    *options = (struct options){
        .mode = personality->mode,
        .format = personality->format,
        .chain.preset = PRESET_DEFAULT,
        .output_limit = VLZ_UNLIMITED,
        .names = allocate((size_t)argc + 1, sizeof *options->names),
    };
    const char *threads = getenv("VLZ_THREADS");
    if (threads != NULL)
        options->threads = (unsigned)smaller(strtoul(threads, NULL, 10), THREADS_MAX);
    scan_variable("XZ_DEFAULTS", take_option, options);
    scan_variable("XZ_OPT", take_option, options);
    scan_arguments(argc, argv, take_argument, options);

    if (options->name_count == 0 && !options->has_list)
        options->names[options->name_count++] = duplicate("-");
    if (options->mode == MODE_COMPRESS)
        message_fatal(NULL, "This is vlzcat, which only decodes (-d, -t, -l); to compress, use xz "
                            "from XZ Utils");
    choose_destination(options, personality->to_stdout);
    options->memory_limit =
        options->memory.decompress != 0 ? options->memory.decompress : VLZ_UNLIMITED;

    check_combination(options);
    if (options->raw)
        options->format = chain_complete(&options->chain);
}

void options_free(struct options *options)
{
    for (size_t i = 0; i < options->name_count; i++)
        free(options->names[i]);
    free((void *)options->names);
    free(options->suffix);
    free(options->output);
    free(options->output_dir);
    free(options->ranges);
    free(options->list_name);
}

bool options_write_files(const struct options *options)
{
    return options->mode == MODE_DECODE && !options->to_stdout;
}

vlz_decoder *options_new_decoder(const struct options *options)
{
    const struct {
        vlz_option option;
        uint64_t value;
    } settings[] = {
        {VLZ_OPTION_FORMAT, options->format},
        {VLZ_OPTION_MEMORY_LIMIT, options->memory_limit},
        {VLZ_OPTION_OUTPUT_LIMIT, options->output_limit},
        {VLZ_OPTION_SINGLE_STREAM, options->single_stream},
        {VLZ_OPTION_IGNORE_CHECK, options->ignore_check},
        {VLZ_OPTION_IGNORE_TRAILING, options->ignore_trailing},
        {VLZ_OPTION_SCAN_TRAILING, true},
        {VLZ_OPTION_TRUST_TRAILERS, options->trust_trailers},
        {VLZ_OPTION_READ_TO_END, true},
        {VLZ_OPTION_THREADS, options->threads},
        {VLZ_OPTION_THREAD_MEMORY, memory_thread_limit(&options->memory)},
    };
    vlz_decoder *decoder = vlz_decoder_new(NULL);
    if (decoder == NULL)
        out_of_memory();

    vlz_status status = options->raw ? chain_configure(&options->chain, decoder) : VLZ_OK;
    for (size_t i = 0; i < sizeof settings / sizeof settings[0] && status == VLZ_OK; i++)
        status = vlz_decoder_set(decoder, settings[i].option, settings[i].value);
    if (status != VLZ_OK)
        message_fatal(NULL, "%s", vlz_status_message(status));
    return decoder;
}
