# One payload: codec, filters, check and sizes.

PROVED_SOURCES += \
	src/block/block.c \
	src/block/block.h \
	src/block/fault.h \
	src/block/payload.c \
	src/block/payload.h \
	src/block/state.h \
	src/block/step.c
MODEL_PROVED_SOURCES += \
	src/block/model/codec.h \
	src/block/model/payload.h \
	src/block/model/sizes.h \
	src/block/model/theorem.h
