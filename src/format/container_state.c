#include "format/container_state.h"

bool vlz_container_holds(const struct container *c)
{
    return c->held < c->wanted && c->wanted <= CONTAINER_FIELD_MAX &&
           (c->stage != AT_XZ_MAGIC || c->wanted <= XZ_MAGIC_SIZE) &&
           (c->stage != AT_LZIP_MAGIC || c->wanted <= LZIP_MAGIC_SIZE) &&
           (c->stage != AT_XZ_BLOCK_HEADER || c->wanted >= XZ_BLOCK_HEADER_MIN) &&
           c->check <= CHECK_ID_MAX && c->index.held < VLI_SIZE_MAX &&
           (c->stage != AT_PAYLOAD || vlz_payload_holds(vlz_payload_load(&c->payload))) &&
           (c->stage != AT_FAULT || c->fault.status != VLZ_OK);
}

void vlz_stage_take_header(struct container *c, struct header header)
{
    REQUIRES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
    REQUIRES(usable, header.fault.status != VLZ_OK || vlz_payload_holds(header.payload), c->stage);
    if (header.fault.status != VLZ_OK) {
        stage_fail(c, header.fault, c->wanted);
    } else {
        stage_enter(c, AT_PAYLOAD);
        vlz_payload_store(&c->payload, header.payload);
    }
    ENSURES(well_formed, vlz_container_holds(c), c->stage, c->held, c->wanted);
}
