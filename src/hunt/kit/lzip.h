/* The parts of an .lz member. Part of craft.h: include that. */
#ifndef VLZ_HUNT_KIT_LZIP_H
#define VLZ_HUNT_KIT_LZIP_H

#include "hunt/buffer.h"

/* A dictionary of 2^code bytes. */
void craft_member_header(struct buffer *file, unsigned version, unsigned dictionary_code);

/* The trailer of a member that has member_size bytes before it, and decodes to the data from
 * data_start on. The lie is added to the size of the data. */
void craft_member_trailer(struct buffer *file, unsigned version, size_t member_size,
                          struct buffer data, size_t data_start, size_t lie);

/* A member around LZMA1 data with an end marker, whose decoded form is data. */
void craft_member_around(struct buffer *file, unsigned version, unsigned dictionary_code,
                         struct buffer lzma, struct buffer data);

/* The same of literals, with a dictionary of 4 KiB. */
void craft_member(struct buffer *file, unsigned version, struct buffer data);

#endif
