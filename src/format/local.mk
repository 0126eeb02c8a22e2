# One stream of .xz, .lzma or .lz, and the searches for its framing.

PROVED_SOURCES += \
	src/format/field.h \
	src/format/framing_scan.c \
	src/format/framing_scan.h \
	src/format/header_scan.c \
	src/format/header_scan.h \
	src/format/locate.c \
	src/format/locate.h \
	src/format/lzip.c \
	src/format/lzip.h \
	src/format/lzip_member.c \
	src/format/lzip_member.h \
	src/format/lzip_trailing.c \
	src/format/lzip_trailing.h \
	src/format/lzma_header.c \
	src/format/lzma_header.h \
	src/format/payload_scan.c \
	src/format/payload_scan.h \
	src/format/stream.c \
	src/format/stream.h \
	src/format/stream_state.h \
	src/format/vli.c \
	src/format/vli.h \
	src/format/xz.c \
	src/format/xz.h \
	src/format/xz_block.c \
	src/format/xz_block.h \
	src/format/xz_index.c \
	src/format/xz_index.h \
	src/format/xz_index_hash.c \
	src/format/xz_index_hash.h \
	src/format/xz_stream.c \
	src/format/xz_stream.h
MODEL_PROVED_SOURCES += \
	src/format/model/fields.h \
	src/format/model/index.h \
	src/format/model/index_hash.h \
	src/format/model/lzip_trailing.h \
	src/format/model/stream.h
dist_doc_DATA += docs/errors.md docs/formats.md
