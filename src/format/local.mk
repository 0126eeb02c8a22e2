# The containers: .xz, .lzma, .lz and raw data.

PROVED_SOURCES += \
	src/format/container.c \
	src/format/container.h \
	src/format/container_checkpoint.c \
	src/format/container_checkpoint.h \
	src/format/container_state.c \
	src/format/container_state.h \
	src/format/fault.h \
	src/format/field.h \
	src/format/header_scan.c \
	src/format/header_scan.h \
	src/format/locate.c \
	src/format/locate.h \
	src/format/lzip.c \
	src/format/lzip.h \
	src/format/lzip_stages.c \
	src/format/lzip_stages.h \
	src/format/lzip_trailing.c \
	src/format/lzip_trailing.h \
	src/format/lzma_header.c \
	src/format/lzma_header.h \
	src/format/lzma_stages.c \
	src/format/lzma_stages.h \
	src/format/payload.c \
	src/format/payload.h \
	src/format/payload_scan.c \
	src/format/payload_scan.h \
	src/format/vli.c \
	src/format/vli.h \
	src/format/xz_block.c \
	src/format/xz_block.h \
	src/format/xz_index.c \
	src/format/xz_index.h \
	src/format/xz_index_hash.c \
	src/format/xz_index_hash.h \
	src/format/xz_stages.c \
	src/format/xz_stages.h \
	src/format/xz_stream.c \
	src/format/xz_stream.h
MODEL_PROVED_SOURCES += \
	src/format/model/coherence.h \
	src/format/model/container.h \
	src/format/model/fields.h \
	src/format/model/xz_block.h
dist_doc_DATA += docs/errors.md docs/formats.md
