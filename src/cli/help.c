#include "cli/help.h"

#include <stdio.h>

#include "cli/chain.h"
#include "cli/message.h"
#include "cli/option_table.h"
#include "cli/text.h"
#include "vlz.h"

#define HELP_COLUMN 29

/* The release of xz whose command line this follows, in xz's own numbering: 5.8.0, stable. */
#define XZ_INTERFACE "50080002"

static const char *const headings[GROUP_COUNT] = {
    [GROUP_MODE] = "Mode (the last one counts)",
    [GROUP_FILES] = "Files",
    [GROUP_DECODING] = "Decoding",
    [GROUP_LIMITS] = "Limits (sizes may end in KiB, MiB or GiB)",
    [GROUP_RAW] = "Filters for --format=raw and --format=lzma, in the encoder's order",
    [GROUP_IGNORED] = "Accepted and ignored, since they concern compression",
    [GROUP_MESSAGES] = "Messages",
};

static void print_option(const struct option_entry *option)
{
    int width = option->letter != 0 ? printf("  -%c", option->letter) : printf("    ");
    if (option->name != NULL)
        width += printf("%s--%s", option->letter != 0 ? ", " : "  ", option->name);
    if (option->argument == ARGUMENT_REQUIRED)
        width += printf("=%s", option->argument_name);
    else if (option->argument == ARGUMENT_OPTIONAL)
        width += printf("[=%s]", option->argument_name);

    if (option->help[0] == '\0')
        putchar('\n');
    else if (width + 2 > HELP_COLUMN)
        printf("\n%*s%s\n", HELP_COLUMN, "", option->help);
    else
        printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
}

void help_print(bool every_option)
{
    printf("Usage: ");
    text_print_masked(stdout, message_program());
    puts(" [OPTION]... [FILE]...\n"
         "Decode .xz, .lzma and .lz files. vlzcat writes to standard output, as xzcat\n"
         "does; unvlz turns FILE.xz into FILE, as unxz does. Under xz's names, a\n"
         "request to compress goes to the real program, which has options of its own.");
    if (!every_option)
        putchar('\n');

    for (size_t i = 0; i < option_count; i++) {
        const struct option_entry *option = &option_table[i];
        if (every_option && (i == 0 || option_table[i - 1].group != option->group))
            printf("\n%s:\n", headings[option->group]);
        if (every_option || option->rank == RANK_COMMON)
            print_option(option);
    }
    puts("\nWith no FILE, or when FILE is -, read standard input.\n"
         "The exit status is 0 for success, 1 after an error and 2 after a warning.");
}

void help_print_filters(bool robot)
{
    if (!robot)
        puts("--filters takes a preset, 0 to 9, or up to four filters with spaces or '--'\n"
             "between them. The last is lzma2, or lzma1, which has the same settings,\n"
             "allows lc up to 8, and takes size=<bytes> for data with no end marker. The\n"
             "filters and their settings are:\n");
    chain_print_filters();
}

void help_print_version(bool robot)
{
    if (robot)
        printf("XZ_VERSION=" XZ_INTERFACE "\nLIBLZMA_VERSION=" XZ_INTERFACE "\nVLZ_VERSION=%s\n",
               vlz_version());
    else
        printf("vlzcat %s\nBuild: %s\nCPU paths: %s\n", vlz_version(), vlz_build_modes(),
               vlz_cpu_paths());
}
