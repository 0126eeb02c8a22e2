#include <unistd.h>

#include "cli/descriptor.h"
#include "cli/list.h"
#include "cli/message.h"
#include "cli/names.h"
#include "cli/options.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "cli/sandbox.h"

static void process_all(const struct options *options)
{
    struct lookahead lookahead;
    struct job job = {
        .options = options,
        .decoder = options_new_decoder(options),
        .lookahead = &lookahead,
        .single_input = options->name_count == 1 && !options->has_list,
    };
    output_init(&job.standard_output, "(stdout)", options->mode == MODE_TEST ? -1 : STDOUT_FILENO,
                !options->no_sparse);

    struct names names;
    names_open(&names, options);
    /* A single input is confined further once it is open. If it goes to a file, that is only after
     * its format is known. */
    if (!job.single_input || options_write_files(options))
        sandbox_for_many(options_write_files(options));

    lookahead_open(&lookahead, options, job.decoder);
    for (const char *name; names_next(&names, &name);) {
        /* Files are foreseen from their first byte. */
        lookahead.current = names.line_number == 0 && options->offset == 0 ? names.next_operand : 0;
        process_file(&job, name);
    }
    lookahead_close(&lookahead, job.decoder);
    if (options->mode == MODE_LIST)
        list_finish(options);

    names_close(&names);
    vlz_decoder_free(job.decoder);
}

int main(int argc, char **argv)
{
    struct options options;
    descriptor_reserve_standard();
    options_parse(&options, argc, (const char **)argv);
    progress_init(options.mode == MODE_LIST);
    process_all(&options);
    options_free(&options);
    message_exit();
}
