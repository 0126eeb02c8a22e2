#include "format/container_checkpoint.h"

void vlz_container_copy(struct container *to, const struct container *from)
{
    /* The prover cannot follow `=`, so what the invariant reads is stored again. */
    const enum container_stage stage = from->stage;
    const size_t held = from->held;
    const size_t wanted = from->wanted;
    const uint32_t check = from->check;
    const size_t index_held = from->index.held;
    *to = *from;
    stage_extend(to, stage, held, wanted);
    to->check = check;
    to->index.held = index_held;
}

bool vlz_container_same_place(const struct container *a, const struct container *b)
{
    if (a->stage != b->stage || a->held != 0 || b->held != 0 || a->offset != b->offset ||
        a->stream != b->stream || a->follows != b->follows || a->extent != b->extent ||
        a->trailing != b->trailing)
        return false;
    if (a->stage == AT_LZIP_MAGIC)
        return true;
    return a->stage == AT_XZ_BLOCK_OR_INDEX && a->check == b->check &&
           a->unknown_check == b->unknown_check &&
           vlz_index_hash_differ(&a->of_blocks, &b->of_blocks).status == VLZ_OK;
}

void vlz_container_skip_block(struct container *c, struct index_record record)
{
    vlz_index_hash_add(&c->of_blocks, record);
    c->offset += XZ_PADDED(record.unpadded_size);
    c->block = c->of_blocks.count;
}
