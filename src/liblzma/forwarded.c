/* The calls that go on to the real liblzma. Exporting them all lets a program link this library
 * alone, and keeps what one call makes and another frees within one copy of liblzma. The compiler
 * holds each list of types to lzma.h. */
#include "liblzma/calls.h"
#include "liblzma/real.h"

// NOLINTBEGIN(bugprone-macro-parentheses,readability-inconsistent-declaration-parameter-name)
#define PARAMETERS_1(A) A a
#define PARAMETERS_2(A, B) A a, B b
#define PARAMETERS_3(A, B, C) A a, B b, C c
#define PARAMETERS_4(A, B, C, D) A a, B b, C c, D d
#define PARAMETERS_5(A, B, C, D, E) A a, B b, C c, D d, E e
#define PARAMETERS_6(A, B, C, D, E, F) A a, B b, C c, D d, E e, F f
#define PARAMETERS_7(A, B, C, D, E, F, G) A a, B b, C c, D d, E e, F f, G g
#define PARAMETERS_8(A, B, C, D, E, F, G, H) A a, B b, C c, D d, E e, F f, G g, H h
#define PARAMETERS_9(A, B, C, D, E, F, G, H, I) A a, B b, C c, D d, E e, F f, G g, H h, I i
#define ARGUMENTS_1 a
#define ARGUMENTS_2 a, b
#define ARGUMENTS_3 a, b, c
#define ARGUMENTS_4 a, b, c, d
#define ARGUMENTS_5 a, b, c, d, e
#define ARGUMENTS_6 a, b, c, d, e, f
#define ARGUMENTS_7 a, b, c, d, e, f, g
#define ARGUMENTS_8 a, b, c, d, e, f, g, h
#define ARGUMENTS_9 a, b, c, d, e, f, g, h, i

#define TENTH(a, b, c, d, e, f, g, h, i, j, ...) j
#define PASTE(head, count) head##count
#define SUFFIX(head, count) PASTE(head, count)
#define BY_COUNT(head, ...) SUFFIX(head, TENTH(__VA_ARGS__, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0))
#define PARAMETERS(...) BY_COUNT(PARAMETERS_, __VA_ARGS__)(__VA_ARGS__)
#define ARGUMENTS(...) BY_COUNT(ARGUMENTS_, __VA_ARGS__)

#define FORWARD(type, name, ...)                                                                   \
    EXPORT type name(PARAMETERS(__VA_ARGS__))                                                      \
    {                                                                                              \
        return REAL(name)(ARGUMENTS(__VA_ARGS__));                                                 \
    }
#define FORWARD_VOID(name, ...)                                                                    \
    EXPORT void name(PARAMETERS(__VA_ARGS__))                                                      \
    {                                                                                              \
        REAL(name)(ARGUMENTS(__VA_ARGS__));                                                        \
    }
#define FORWARD_NULLARY(type, name)                                                                \
    EXPORT type name(void)                                                                         \
    {                                                                                              \
        return REAL(name)();                                                                       \
    }

/* These set a stream up. It may still hold our decoder, which liblzma must not see. */
#define START(name, ...)                                                                           \
    EXPORT lzma_ret name(lzma_stream *strm, PARAMETERS(__VA_ARGS__))                               \
    {                                                                                              \
        if (!vlz_compat_is_foreign(strm))                                                          \
            vlz_compat_end(strm);                                                                  \
        return REAL(name)(strm, ARGUMENTS(__VA_ARGS__));                                           \
    }

START(lzma_alone_encoder, const lzma_options_lzma *)
START(lzma_block_encoder, lzma_block *)
START(lzma_easy_encoder, uint32_t, lzma_check)
START(lzma_file_info_decoder, lzma_index **, uint64_t, uint64_t)
START(lzma_index_decoder, lzma_index **, uint64_t)
START(lzma_index_encoder, const lzma_index *)
START(lzma_microlzma_encoder, const lzma_options_lzma *)
START(lzma_raw_encoder, const lzma_filter *)
START(lzma_stream_encoder, const lzma_filter *, lzma_check)
START(lzma_stream_encoder_mt, const lzma_mt *)

FORWARD(size_t, lzma_block_buffer_bound, size_t)
FORWARD(lzma_ret, lzma_block_buffer_encode, lzma_block *, const lzma_allocator *, const uint8_t *,
        size_t, uint8_t *, size_t *, size_t)
FORWARD(lzma_ret, lzma_block_compressed_size, lzma_block *, lzma_vli)
FORWARD(lzma_ret, lzma_block_header_decode, lzma_block *, const lzma_allocator *, const uint8_t *)
FORWARD(lzma_ret, lzma_block_header_encode, const lzma_block *, uint8_t *)
FORWARD(lzma_ret, lzma_block_header_size, lzma_block *)
FORWARD(lzma_vli, lzma_block_total_size, const lzma_block *)
FORWARD(lzma_ret, lzma_block_uncomp_encode, lzma_block *, const uint8_t *, size_t, uint8_t *,
        size_t *, size_t)
FORWARD(lzma_vli, lzma_block_unpadded_size, const lzma_block *)
FORWARD(lzma_bool, lzma_check_is_supported, lzma_check)
FORWARD(uint32_t, lzma_check_size, lzma_check)
FORWARD_NULLARY(uint32_t, lzma_cputhreads)
FORWARD(uint32_t, lzma_crc32, const uint8_t *, size_t, uint32_t)
FORWARD(uint64_t, lzma_crc64, const uint8_t *, size_t, uint64_t)
FORWARD(lzma_ret, lzma_easy_buffer_encode, uint32_t, lzma_check, const lzma_allocator *,
        const uint8_t *, size_t, uint8_t *, size_t *, size_t)
FORWARD(uint64_t, lzma_easy_decoder_memusage, uint32_t)
FORWARD(uint64_t, lzma_easy_encoder_memusage, uint32_t)
FORWARD(lzma_bool, lzma_filter_decoder_is_supported, lzma_vli)
FORWARD(lzma_bool, lzma_filter_encoder_is_supported, lzma_vli)
FORWARD(lzma_ret, lzma_filter_flags_decode, lzma_filter *, const lzma_allocator *, const uint8_t *,
        size_t *, size_t)
FORWARD(lzma_ret, lzma_filter_flags_encode, const lzma_filter *, uint8_t *, size_t *, size_t)
FORWARD(lzma_ret, lzma_filter_flags_size, uint32_t *, const lzma_filter *)
FORWARD(lzma_ret, lzma_filters_copy, const lzma_filter *, lzma_filter *, const lzma_allocator *)
FORWARD_VOID(lzma_filters_free, lzma_filter *, const lzma_allocator *)
FORWARD(lzma_ret, lzma_index_append, lzma_index *, const lzma_allocator *, lzma_vli, lzma_vli)
FORWARD(lzma_vli, lzma_index_block_count, const lzma_index *)
FORWARD(lzma_ret, lzma_index_buffer_decode, lzma_index **, uint64_t *, const lzma_allocator *,
        const uint8_t *, size_t *, size_t)
FORWARD(lzma_ret, lzma_index_buffer_encode, const lzma_index *, uint8_t *, size_t *, size_t)
FORWARD(lzma_ret, lzma_index_cat, lzma_index *, lzma_index *, const lzma_allocator *)
FORWARD(uint32_t, lzma_index_checks, const lzma_index *)
FORWARD(lzma_index *, lzma_index_dup, const lzma_index *, const lzma_allocator *)
FORWARD_VOID(lzma_index_end, lzma_index *, const lzma_allocator *)
FORWARD(lzma_vli, lzma_index_file_size, const lzma_index *)
FORWARD(lzma_ret, lzma_index_hash_append, lzma_index_hash *, lzma_vli, lzma_vli)
FORWARD(lzma_ret, lzma_index_hash_decode, lzma_index_hash *, const uint8_t *, size_t *, size_t)
FORWARD_VOID(lzma_index_hash_end, lzma_index_hash *, const lzma_allocator *)
FORWARD(lzma_index_hash *, lzma_index_hash_init, lzma_index_hash *, const lzma_allocator *)
FORWARD(lzma_vli, lzma_index_hash_size, const lzma_index_hash *)
FORWARD(lzma_index *, lzma_index_init, const lzma_allocator *)
FORWARD_VOID(lzma_index_iter_init, lzma_index_iter *, const lzma_index *)
FORWARD(lzma_bool, lzma_index_iter_locate, lzma_index_iter *, lzma_vli)
FORWARD(lzma_bool, lzma_index_iter_next, lzma_index_iter *, lzma_index_iter_mode)
FORWARD_VOID(lzma_index_iter_rewind, lzma_index_iter *)
FORWARD(uint64_t, lzma_index_memusage, lzma_vli, lzma_vli)
FORWARD(uint64_t, lzma_index_memused, const lzma_index *)
FORWARD(lzma_vli, lzma_index_size, const lzma_index *)
FORWARD(lzma_vli, lzma_index_stream_count, const lzma_index *)
FORWARD(lzma_ret, lzma_index_stream_flags, lzma_index *, const lzma_stream_flags *)
FORWARD(lzma_ret, lzma_index_stream_padding, lzma_index *, lzma_vli)
FORWARD(lzma_vli, lzma_index_stream_size, const lzma_index *)
FORWARD(lzma_vli, lzma_index_total_size, const lzma_index *)
FORWARD(lzma_vli, lzma_index_uncompressed_size, const lzma_index *)
FORWARD(lzma_bool, lzma_lzma_preset, lzma_options_lzma *, uint32_t)
FORWARD(lzma_bool, lzma_mf_is_supported, lzma_match_finder)
FORWARD(lzma_bool, lzma_mode_is_supported, lzma_mode)
FORWARD_NULLARY(uint64_t, lzma_physmem)
FORWARD(lzma_ret, lzma_properties_decode, lzma_filter *, const lzma_allocator *, const uint8_t *,
        size_t)
FORWARD(lzma_ret, lzma_properties_encode, const lzma_filter *, uint8_t *)
FORWARD(lzma_ret, lzma_properties_size, uint32_t *, const lzma_filter *)
FORWARD(lzma_ret, lzma_raw_buffer_encode, const lzma_filter *, const lzma_allocator *,
        const uint8_t *, size_t, uint8_t *, size_t *, size_t)
FORWARD(uint64_t, lzma_raw_decoder_memusage, const lzma_filter *)
FORWARD(uint64_t, lzma_raw_encoder_memusage, const lzma_filter *)
FORWARD(lzma_ret, lzma_str_from_filters, char **, const lzma_filter *, uint32_t,
        const lzma_allocator *)
FORWARD(lzma_ret, lzma_str_list_filters, char **, lzma_vli, uint32_t, const lzma_allocator *)
FORWARD(const char *, lzma_str_to_filters, const char *, int *, lzma_filter *, uint32_t,
        const lzma_allocator *)
FORWARD(size_t, lzma_stream_buffer_bound, size_t)
FORWARD(lzma_ret, lzma_stream_buffer_encode, lzma_filter *, lzma_check, const lzma_allocator *,
        const uint8_t *, size_t, uint8_t *, size_t *, size_t)
FORWARD(uint64_t, lzma_stream_encoder_mt_memusage, const lzma_mt *)
FORWARD(lzma_ret, lzma_stream_flags_compare, const lzma_stream_flags *, const lzma_stream_flags *)
FORWARD(lzma_ret, lzma_stream_footer_decode, lzma_stream_flags *, const uint8_t *)
FORWARD(lzma_ret, lzma_stream_footer_encode, const lzma_stream_flags *, uint8_t *)
FORWARD(lzma_ret, lzma_stream_header_decode, lzma_stream_flags *, const uint8_t *)
FORWARD(lzma_ret, lzma_stream_header_encode, const lzma_stream_flags *, uint8_t *)
FORWARD_NULLARY(uint32_t, lzma_version_number)
FORWARD_NULLARY(const char *, lzma_version_string)
FORWARD(lzma_ret, lzma_vli_decode, lzma_vli *, size_t *, const uint8_t *, size_t *, size_t)
FORWARD(lzma_ret, lzma_vli_encode, lzma_vli, size_t *, uint8_t *, size_t *, size_t)
FORWARD(uint32_t, lzma_vli_size, lzma_vli)

#if LZMA_VERSION >= 50060002
FORWARD(uint64_t, lzma_mt_block_size, const lzma_filter *)
#endif

#if LZMA_VERSION >= 50080002
FORWARD(size_t, lzma_bcj_arm64_decode, uint32_t, uint8_t *, size_t)
FORWARD(size_t, lzma_bcj_arm64_encode, uint32_t, uint8_t *, size_t)
FORWARD(size_t, lzma_bcj_riscv_decode, uint32_t, uint8_t *, size_t)
FORWARD(size_t, lzma_bcj_riscv_encode, uint32_t, uint8_t *, size_t)
FORWARD(size_t, lzma_bcj_x86_decode, uint32_t, uint8_t *, size_t)
FORWARD(size_t, lzma_bcj_x86_encode, uint32_t, uint8_t *, size_t)
#endif
// NOLINTEND(bugprone-macro-parentheses,readability-inconsistent-declaration-parameter-name)
