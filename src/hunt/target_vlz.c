/* libvlz, held to all that vlz.h promises. */
#include "hunt/target.h"

static struct call_result plain_result(vlz_status status)
{
    return (struct call_result){.status = status, .name = vlz_status_name(status)};
}

static struct call_result decoding_result(const vlz_decoder *decoder, vlz_status status)
{
    struct call_result result = plain_result(status);
    const vlz_error *error = vlz_decoder_error(decoder);
    if (error->status != (status > VLZ_END ? status : VLZ_OK))
        result.broken_rule = "vlz_decoder_error disagrees with the status returned";
    if (status <= VLZ_END)
        return result;
    result.error = *error;
    if (error->written != vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT))
        result.broken_rule = "the error miscounts the bytes written";
    char line[64];
    if (vlz_error_format(error, line, sizeof line) == 0)
        result.broken_rule = "the error has no message";
    return result;
}

vlz_status configure_vlz(vlz_decoder *decoder, const struct hunt_case *c)
{
    vlz_status status = VLZ_OK;
    for (size_t i = 0; i < SETTING_COUNT && status == VLZ_OK; i++) {
        const struct setting_rule *rule = &setting_rules[i];
        if (rule->option_name != NULL && c->settings[i] != rule->preset)
            status = vlz_decoder_set(decoder, rule->option, c->settings[i]);
    }
    for (size_t i = 0; i < c->filter_count && status == VLZ_OK; i++)
        status = vlz_decoder_add_filter(decoder, c->filters[i].id, c->filters[i].parameter);
    return status;
}

static struct call_result give_preset(vlz_decoder *decoder, const struct hunt_case *c)
{
    return plain_result(
        case_is_raw(c) ? vlz_decoder_preset(decoder, c->preset.bytes, c->preset.size) : VLZ_OK);
}

static struct call_result open_vlz(void **decoder, const struct hunt_case *c,
                                   struct alloc_tracker *tracker)
{
    if (*decoder != NULL) {
        vlz_decoder_reset(*decoder);
        return give_preset(*decoder, c);
    }
    const vlz_allocator allocator = {tracker_allocate, tracker_release, tracker};
    *decoder = vlz_decoder_new(tracker != NULL ? &allocator : NULL);
    if (*decoder == NULL)
        return plain_result(VLZ_ERROR_NO_MEMORY);
    const vlz_status status = configure_vlz(*decoder, c);
    if (status != VLZ_OK) {
        vlz_decoder_free(*decoder);
        *decoder = NULL;
    }
    return status == VLZ_OK ? give_preset(*decoder, c) : plain_result(status);
}

static struct call_result call_vlz(void *decoder, struct call *call)
{
    const vlz_action action = call->finish ? VLZ_FINISH : VLZ_RUN;
    const uint64_t in_base = vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN) - call->in.pos;
    const uint64_t out_base = vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT) - call->out.pos;
    const vlz_status status = call->wants_view
                                  ? vlz_decode_view(decoder, &call->in, &call->view, action)
                                  : vlz_decode(decoder, &call->in, &call->out, action);

    struct call_result result = decoding_result(decoder, status);
    const bool had_room = call->wants_view ? call->view.size == 0 : call->out.pos < call->out.size;
    if (status == VLZ_OK && had_room && (call->in.pos < call->in.size || call->finish))
        result.broken_rule = "returned early, with room to spare and no need of input";
    if (vlz_decoder_get(decoder, VLZ_INFO_TOTAL_IN) != in_base + call->in.pos ||
        vlz_decoder_get(decoder, VLZ_INFO_TOTAL_OUT) != out_base + call->out.pos + call->view.size)
        result.broken_rule = "its totals disagree with the buffers' positions";
    return result;
}

static struct call_result decode_source_vlz(void *decoder, const vlz_source *source,
                                            const vlz_sink *sink)
{
    const vlz_status status = vlz_decode_source(decoder, source, sink);
    struct call_result result =
        status == VLZ_ERROR_WRITE ? plain_result(status) : decoding_result(decoder, status);
    if (status == VLZ_OK)
        result.broken_rule = "vlz_decode_source returned without a verdict";
    return result;
}

static void close_vlz(void *decoder)
{
    vlz_decoder_free(decoder);
}

const struct target target_vlz = {.name = "vlz",
                                  .exact = true,
                                  .version = vlz_version,
                                  .library = library_of_program,
                                  .open = open_vlz,
                                  .call = call_vlz,
                                  .decode_source = decode_source_vlz,
                                  .close = close_vlz};
