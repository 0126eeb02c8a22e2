/* Refuses the modes whose code is not linked in yet. */
#include "cli/list.h"
#include "cli/message.h"
#include "cli/range.h"
#include "cli/salvage.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define WEAK __attribute__((weak))

WEAK void list_announce(const struct options *options, const char *name)
{
}
WEAK void list_finish(const struct options *options)
{
}
WEAK void list_file(const struct options *options, struct input *input)
{
    message_fatal(NULL, "--list is not built yet");
}
WEAK void range_file(const struct options *options, vlz_decoder *decoder, struct input *input,
                     struct output *output)
{
    message_fatal(NULL, "--range is not built yet");
}
WEAK void salvage_file(const struct options *options, vlz_decoder *decoder, struct input *input,
                       struct output *output)
{
    message_fatal(NULL, "--salvage is not built yet");
}
WEAK int vlz_salvage_may_help(const vlz_decoder *decoder, const vlz_source *source)
{
    return 0;
}
