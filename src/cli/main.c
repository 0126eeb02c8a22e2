#include <unistd.h>

#include "cli/descriptor.h"
#include "cli/forward.h"
#include "cli/list.h"
#include "cli/message.h"
#include "cli/output_dir.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "cli/sandbox.h"
#include "cli/spared.h"
#include "cli/test_json.h"

/* A single input is confined further once it is open. If it goes to a file of its own, that is only
 * after its format is known. */
static void open_output(struct run *run)
{
    const struct options *options = run->options;
    output_init(&run->output, "(stdout)", options->mode == MODE_TEST ? -1 : STDOUT_FILENO,
                !options->no_sparse);
    if (options->output != NULL)
        output_file_open(&run->file, &run->output, options);
    if (options->output_dir != NULL)
        output_dir_create(options->output_dir);

    const char *directory = run->file.target.directory;
    if (options->output_dir != NULL)
        sandbox_for_many(SANDBOX_TREE, options->output_dir);
    else if (options_write_files(options))
        sandbox_for_many(SANDBOX_FILES, NULL);
    else if (!names_are_one(&run->names))
        sandbox_for_many(directory != NULL ? SANDBOX_FILES : SANDBOX_NO_FILES, directory);
}

/* Salvage reports damage as errors, and its output is wanted all the same. */
static void close_output_file(struct run *run, bool is_each_done)
{
    const struct options *options = run->options;
    const bool is_complete = is_each_done && run->names.number > 0 &&
                             (options->salvage != SALVAGE_OFF || !message_has_failed());
    const bool is_explained = names_are_one(&run->names) && message_has_failed();
    if (!is_complete && !is_explained && run->file.target.name != NULL)
        message_error(options->output, "Not written, since %s",
                      run->names.number > 0 ? "not every input was decoded" : "there is no input");
    output_file_close(&run->file, &run->output, is_complete);
}

static void spare_operands(const struct names *names)
{
    struct stat status;
    for (size_t i = 0; i < names->operand_count; i++)
        if (names->queue[i].path != NULL && stat(names->queue[i].path, &status) == 0)
            spared_add(&status);
}

static void process_all(const struct options *options)
{
    struct run run = {.options = options, .decoder = options_new_decoder(options)};
    if (options->mode == MODE_TEST && options->json)
        test_json_open();
    names_open(&run.names, options);
    if (options->force && options_write_files(options))
        spare_operands(&run.names);
    open_output(&run);

    bool is_each_done = true;
    lookahead_open(&run.lookahead, &run.names, run.decoder);
    for (const struct name *name; (name = names_next(&run.names)) != NULL;) {
        if (!names_are_one(&run.names))
            progress_count(names_count(&run.names).text);
        test_json_begin(names_label(name));
        is_each_done &= process_file(&run, name);
        test_json_end();
    }
    lookahead_close(&run.lookahead, run.decoder);

    if (options->mode == MODE_LIST)
        list_finish(options);
    if (options->output != NULL)
        close_output_file(&run, is_each_done);
    test_json_close();
    names_close(&run.names);
    vlz_decoder_free(run.decoder);
}

int main(int argc, char **argv)
{
    struct options options;
    forward_compression(argc, (const char **)argv);
    descriptor_reserve_standard();
    options_parse(&options, argc, (const char **)argv);
    progress_init(options.mode == MODE_LIST || options.json);
    process_all(&options);
    options_free(&options);
    message_exit();
}
