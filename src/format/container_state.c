#include "format/container_state.h"

void vlz_stage_take_header(struct container *c, struct header header)
{
    if (header.fault.status != VLZ_OK) {
        stage_fail(c, header.fault, c->wanted);
    } else {
        stage_enter(c, AT_PAYLOAD);
        vlz_payload_store(&c->payload, header.payload);
    }
}
