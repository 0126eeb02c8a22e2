/* The verdict on the sizes of a payload that has ended. */
#ifndef VLZ_DECODER_MODEL_SIZES_H
#define VLZ_DECODER_MODEL_SIZES_H

#include "vlz/status.h"
#include "vlz/types.h"

/*@ logic integer sizes_verdict(integer compressed, integer decoded, integer compressed_size,
                                integer decoded_size) =
      compressed_size != VLZ_UNKNOWN && compressed != compressed_size ? VLZ_ERROR_COMPRESSED_UNDERRUN :
      decoded_size != VLZ_UNKNOWN && decoded != decoded_size ? VLZ_ERROR_DECODED_UNDERRUN : VLZ_OK;
*/

#endif
