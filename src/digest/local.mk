PROVED_SOURCES += src/digest/accelerated.h src/digest/crc32.c src/digest/crc32.h \
	src/digest/crc64.c src/digest/crc64.h src/digest/digest.c src/digest/digest.h \
	src/digest/run.h src/digest/sha256.c src/digest/sha256.h src/digest/slices.h \
	src/digest/tables.c src/digest/tables.h src/digest/word.h
MODEL_PROVED_SOURCES += src/digest/model/crc.h src/digest/model/check.h src/digest/model/digest.h src/digest/model/sha256.h
LIBRARY_SOURCES += src/digest/crc_arm64.c src/digest/crc_x86.c src/digest/fold_keys.h \
	src/digest/sha256_arm64.c src/digest/sha256_x86.c
EXTRA_DIST += src/digest/audit.txt \
	src/digest/model/crc32_after_byte.v \
	src/digest/model/crc32_after_words.v \
	src/digest/model/crc32_of_word.v \
	src/digest/model/crc64_after_byte.v \
	src/digest/model/crc64_after_words.v \
	src/digest/model/crc64_of_word.v \
	src/digest/model/crc_algebra.v \
	src/digest/model/crc_table.v \
	src/digest/model/word_by_bytes.v \
	src/digest/model/word_bytes.v \
	src/digest/model/word_load.v \
	src/digest/model/word_split.v

UNIT_TESTS += checks/unit/digest
