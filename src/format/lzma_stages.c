#include "format/lzma_stages.h"

#include "format/field.h"

/* A stream of 18 bytes can ask for 6 MiB of probabilities, which take far longer to set up than it
 * does to decode. So the later streams together get this many, and this many more for each byte of
 * input. With lc + lp <= 4, a stream needs fewer than its own bytes bring. */
#define PROBS_FREE (UINT64_C(1) << 28)
#define PROBS_A_BYTE 1024U

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: LzmaHeaders: \old(HasLzmaHeader && In(0) == 0 && \forall integer i;
        0 <= i < LZMA_HEADER_SIZE + lead_size(c) ==> c->field[i] == In(i - LZMA_HEADER_SIZE)) ==>
      at_payload(c);
    ensures model: c->has_lead == \old(c->has_lead);
    ensures model: !has_checks(\old(c->format)) ==> coherent(c);
*/
static void accept_lzma(struct container *c)
{
    const struct header header = vlz_lzma_header_parse(c->field);
    if (header.fault.status == VLZ_OK)
        c->format = VLZ_FORMAT_LZMA;
    vlz_stage_take_header(c, header);
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(in_lzma_header(c) && c->wanted == LZMA_HEADER_SIZE) ==>
      header_judged{Pre, Post}(c);
    ensures model: !has_checks(\old(c->format)) ==> coherent(c);
*/
static void judge_lzma_header(struct container *c)
{
    if (vlz_lzma_header_usual(c->field))
        accept_lzma(c);
    else
        stage_extend(c, AT_LZMA_LEAD, LZMA_HEADER_SIZE, LZMA_SIGN_SIZE);
}

/* A caller who names the format gets any header that can be decoded, but for one of zeros alone. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: \old(c->stage) == AT_LZMA_LEAD ==> header_judged{Pre, Post}(c);
    ensures model: !has_checks(\old(c->format)) ==> coherent(c);
*/
static void judge_lzma_lead(struct container *c)
{
    const bool forced = c->format == VLZ_FORMAT_LZMA;
    const bool is_blank = field_skip_zeros(c->field, 0, LZMA_HEADER_SIZE) == LZMA_HEADER_SIZE;
    if (forced ? c->field[LZMA_HEADER_SIZE] == 0 && !is_blank
               : vlz_lzma_header_plausible(c->field)) {
        c->has_lead = true;
        accept_lzma(c);
    } else {
        stage_fail(c, fault_at(VLZ_ERROR_FORMAT, 0), c->wanted);
    }
}

/*@ requires exists: \valid(c);
    terminates \true;
    assigns c->field[0 .. LZMA_SIGN_SIZE - 1];
*/
static void drop_first_byte(struct container *c)
{
    /*@ loop invariant 1 <= at <= LZMA_SIGN_SIZE;
        loop assigns at, c->field[0 .. LZMA_SIGN_SIZE - 1];
        loop variant LZMA_SIGN_SIZE - at;
    */
    for (size_t at = 1; at < LZMA_SIGN_SIZE; at++)
        c->field[at - 1] = c->field[at];
}

/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: !has_checks(\old(c->format)) ==> coherent(c);
*/
static void start_later_stream(struct container *c)
{
    const struct lzma_properties properties = lzma_properties_of(c->field[0]);
    c->stream = c->stream == 0 ? 2 : c->stream + 1;
    c->lzma_probs += lzma_probs_count(properties.lc + properties.lp);
    if (c->lzma_probs > PROBS_FREE && (c->lzma_probs - PROBS_FREE) / PROBS_A_BYTE > c->offset) {
        stage_fail(c, fault_at(VLZ_ERROR_LZMA_STREAMS, 0), LZMA_SIGN_SIZE);
    } else {
        c->has_lead = true;
        accept_lzma(c);
    }
}

/* Zeros may be all that is left of this stream or the next, and no check tells: so they are padding
 * only if trailing data is ignored. A header may itself start with zeros, so that is given up one
 * byte at a time. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: !has_checks(\old(c->format)) ==> coherent(c);
*/
static void judge_lzma_next(struct container *c)
{
    if (vlz_lzma_header_follows(c->field)) {
        start_later_stream(c);
    } else if (c->field[0] != 0) {
        stage_fail(c, fault_at(VLZ_ERROR_TRAILING_GARBAGE, 0), LZMA_SIGN_SIZE);
    } else if (c->trailing != TRAILING_IGNORED) {
        stage_fail(c, fault_at(VLZ_ERROR_LZMA_PADDING, 0), LZMA_SIGN_SIZE);
    } else {
        drop_first_byte(c);
        stage_extend(c, AT_LZMA_NEXT, LZMA_SIGN_SIZE - 1, LZMA_SIGN_SIZE);
    }
}

/* liblzma refuses a header at its first bad field, and takes no notice of the lead. */
/*@ requires well_formed: container_ok(c);
    terminates \true;
    assigns *c;
    ensures well_formed: container_ok(c);
    ensures model: !has_checks(\old(c->format)) ==> coherent(c);
*/
static void judge_lzma_as_liblzma(struct container *c)
{
    const size_t size = c->wanted;
    if (vlz_lzma_header_refused(c->field, size, c->format == VLZ_FORMAT_AUTO))
        stage_fail(c, fault_at(VLZ_ERROR_FORMAT, 0), size);
    else if (size < LZMA_HEADER_SIZE)
        stage_extend(c, AT_LZMA_HEADER, size, size + 1);
    else
        accept_lzma(c);
}

void vlz_lzma_judge(struct container *c)
{
    if (c->as_liblzma)
        judge_lzma_as_liblzma(c);
    else if (c->stage == AT_LZMA_LEAD)
        judge_lzma_lead(c);
    else if (c->stage == AT_LZMA_NEXT)
        judge_lzma_next(c);
    else if (c->wanted < LZMA_HEADER_SIZE)
        stage_extend(c, AT_LZMA_HEADER, 1, LZMA_HEADER_SIZE);
    else
        judge_lzma_header(c);
}
