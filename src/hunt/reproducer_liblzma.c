#include "hunt/reproducer_liblzma.h"

#include <inttypes.h>

static void write_chain(FILE *file, const struct hunt_case *c)
{
    const uint64_t *settings = c->settings;
    const uint64_t size = settings[SETTING_DECODED_SIZE];
    const bool lzma2 = settings[SETTING_FORMAT] != VLZ_FORMAT_RAW_LZMA1;
    const bool sized = !lzma2 && size != VLZ_UNKNOWN;
    fprintf(file,
            "\nstatic lzma_options_lzma options = {.dict_size = %" PRIu64 "U, .lc = %" PRIu64
            ", .lp = %" PRIu64 ", .pb = %" PRIu64,
            settings[SETTING_DICTIONARY_SIZE], settings[SETTING_LC], settings[SETTING_LP],
            settings[SETTING_PB]);
    if (c->preset.size > 0)
        fputs(",\n    .preset_dict = preset, .preset_dict_size = sizeof preset", file);
    if (sized)
        fprintf(file,
                ",\n    .ext_flags = %s, .ext_size_low = %" PRIu32 "U, .ext_size_high = %" PRIu32
                "U",
                settings[SETTING_NO_END_MARKER] ? "0" : "LZMA_LZMA1EXT_ALLOW_EOPM", (uint32_t)size,
                (uint32_t)(size >> 32));
    fputs("};\nstatic lzma_filter chain[] = {\n", file);
    for (size_t i = 0; i < c->filter_count; i++)
        fprintf(file, "    {%u, &(lzma_options_%s = %" PRIu32 "U}},\n", (unsigned)c->filters[i].id,
                c->filters[i].id == VLZ_FILTER_DELTA ? "delta){.dist" : "bcj){.start_offset",
                c->filters[i].parameter);
    fprintf(file, "    {LZMA_FILTER_LZMA%s%s, &options},\n    {LZMA_VLI_UNKNOWN, NULL},\n};\n",
            lzma2 ? "2" : "1", sized ? "EXT" : "");
}

static void write_block(FILE *file, const uint64_t *settings)
{
    fprintf(file,
            "    block = (lzma_block){.version = 1, .header_size = 8, .check = %" PRIu64
            ", .filters = chain,\n"
            "        .compressed_size = %" PRIu64 "U, .uncompressed_size = %" PRIu64
            "U, .ignore_check = %" PRIu64 "};\n",
            settings[SETTING_CHECK], settings[SETTING_INPUT_SIZE], settings[SETTING_OUTPUT_SIZE],
            settings[SETTING_IGNORE_CHECK]);
}

static void write_start(FILE *file, const uint64_t *settings, enum decoder_call decoder)
{
    static const char *const starts[] = {[DECODER_STREAM] = "stream_decoder(stream, limit, flags)",
                                         [DECODER_STREAM_MT] =
                                             "stream_decoder(stream, limit, flags)",
                                         [DECODER_AUTO] = "auto_decoder(stream, limit, flags)",
                                         [DECODER_ALONE] = "alone_decoder(stream, limit)",
                                         [DECODER_LZIP] = "lzip_decoder(stream, limit, flags)",
                                         [DECODER_RAW] = "raw_decoder(stream, chain)",
                                         [DECODER_BLOCK] = "block_decoder(stream, &block)"};
    if (decoder == DECODER_STREAM_MT)
        fprintf(file,
                "    const lzma_mt mt = {.flags = flags, .threads = %" PRIu64
                ", .timeout = %" PRIu64 ",\n"
                "        .memlimit_threading = %" PRIu64 "U, .memlimit_stop = limit};\n"
                "    if (!plain)\n        return lzma_stream_decoder_mt(stream, &mt);\n",
                settings[SETTING_THREADS], settings[SETTING_TIMEOUT],
                settings[SETTING_THREAD_MEMORY]);
    if (decoder >= DECODER_STREAM_BUFFER)
        fputs("    (void)stream;\n    return LZMA_OK;\n", file);
    else if (decoder == DECODER_MICROLZMA)
        fprintf(file,
                "    return lzma_microlzma_decoder(stream, %" PRIu64 "U, %" PRIu64 "U, %d, %" PRIu64
                "U);\n",
                settings[SETTING_INPUT_SIZE], settings[SETTING_OUTPUT_SIZE],
                !settings[SETTING_INEXACT], settings[SETTING_DICTIONARY_SIZE]);
    else
        fprintf(file, "    return lzma_%s;\n", starts[decoder]);
}

static void write_code(FILE *file, enum decoder_call decoder)
{
    fputs("\nstatic lzma_ret code_liblzma(lzma_stream *s, lzma_action action)\n{\n", file);
    if (decoder < DECODER_STREAM_BUFFER) {
        fputs("    return lzma_code(s, action);\n}\n", file);
        return;
    }
    fprintf(file,
            "    size_t in = 0, out = 0;\n    const lzma_ret ret = lzma_%s, s->allocator,\n"
            "        s->next_in, &in, s->avail_in, s->next_out, &out, s->avail_out);\n"
            "    (void)action;\n    s->avail_in -= in;\n    s->avail_out -= out;\n"
            "    printf(\"the buffer call gives %%d, \", (int)ret);\n"
            "    return ret == LZMA_OK ? LZMA_STREAM_END : LZMA_DATA_ERROR;\n}\n",
            decoder == DECODER_STREAM_BUFFER  ? "stream_buffer_decode(&limit, flags"
            : decoder == DECODER_BLOCK_BUFFER ? "block_buffer_decode(&block"
                                              : "raw_buffer_decode(chain");
}

void reproducer_write_liblzma(FILE *file, const struct hunt_case *c)
{
    const uint64_t *settings = c->settings;
    const enum decoder_call decoder = case_decoder(c);
    const bool is_block = decoder == DECODER_BLOCK || decoder == DECODER_BLOCK_BUFFER;
    if (is_block || decoder == DECODER_RAW || decoder == DECODER_RAW_BUFFER)
        write_chain(file, c);
    fprintf(file,
            "%s\nstatic uint64_t limit;\nstatic uint32_t flags;\n\n"
            "static lzma_ret start_liblzma(lzma_stream *stream, int plain)\n{\n"
            "    limit = plain ? UINT64_MAX : %" PRIu64 "U;\n    flags = (plain ? 0 : %" PRIu64
            "U)%s%s;\n",
            is_block ? "static lzma_block block;\n" : "", settings[SETTING_MEMLIMIT],
            settings[SETTING_FLAGS], settings[SETTING_SINGLE_STREAM] ? "" : " | LZMA_CONCATENATED",
            settings[SETTING_IGNORE_CHECK] ? " | LZMA_IGNORE_CHECK" : "");
    if (case_has_threads(c) && decoder != DECODER_STREAM_MT)
        fprintf(file, "    /* With libvlz-lzma, run this with VLZ_THREADS=%" PRIu64 ". */\n",
                settings[SETTING_THREADS]);
    if (is_block)
        write_block(file, settings);
    write_start(file, settings, decoder);
    fputs("}\n", file);
    write_code(file, decoder);
}
