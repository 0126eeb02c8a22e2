/* The steps around a payload: the container's events, and the sizes told back to it. */
#include "decoder/estimate.h"
#include "decoder/steps.h"

/*@ requires readable: \valid_read(one + (0 .. size - 1)) && \valid_read(other + (0 .. size - 1));
    terminates \true;
    assigns \nothing;
    ensures model: \result != 0 <==> \forall integer i; 0 <= i < size ==> one[i] == other[i];
*/
static bool same_bytes(const uint8_t *one, const uint8_t *other, size_t size)
{
    /*@ loop invariant at <= size;
        loop invariant model: \forall integer i; 0 <= i < at ==> one[i] == other[i];
        loop assigns at;
        loop variant size - at;
    */
    for (size_t at = 0; at < size; at++)
        if (one[at] != other[at])
            return false;
    return true;
}

/*@ requires well_formed: decoder_ok(d);
    requires computed_fits: size <= DIGEST_SIZE_MAX;
    terminates \true;
    assigns d->error.check, d->error.check_size, d->error.stored_check[0 .. VLZ_CHECK_SIZE_MAX - 1],
      d->error.computed_check[0 .. VLZ_CHECK_SIZE_MAX - 1];
    ensures well_formed: decoder_ok(d);
    ensures model: d->error.check == d->container.check && d->error.check_size == size &&
      \forall integer i; 0 <= i < size ==> d->error.stored_check[i] == d->container.field[i] &&
      d->error.computed_check[i] == d->finisher.digest.value[i];
*/
static void record_checks(vlz_decoder *d, size_t size)
{
    d->error.check = d->container.check;
    d->error.check_size = size;
    bytes_copy(d->error.stored_check, 0, d->container.field, 0, size);
    bytes_copy(d->error.computed_check, 0, d->finisher.digest.value, 0, size);
}

/*@ requires well_formed: decoder_ok(d);
    terminates \true;
    assigns d->phase, d->verdict, d->error;
    ensures well_formed: decoder_ok(d);
    ensures model: check_compared{Pre, Post}(d);
    ensures model: !\old(check_agrees(d)) ==> d->error.check_size == CheckSize(d->container.check);
*/
static void compare_check(vlz_decoder *d)
{
    const uint32_t check = d->container.check;
    const size_t size = vlz_check_size(check);
    if (!d->options.ignore_check && vlz_check_known(check) &&
        !same_bytes(d->container.field, d->finisher.digest.value, size)) {
        record_checks(d, size);
        vlz_decoder_fail(d, fault_at(VLZ_ERROR_CHECK, d->container.offset - size));
    }
}

/*@ requires well_formed: decoder_ok(d);
    requires described: d->container.stage == AT_PAYLOAD;
    terminates \true;
    assigns d->sizes, d->phase;
    ensures well_formed: decoder_ok(d);
    ensures starting: d->phase == PHASE_STARTING;
    ensures model: sizes_opened(d);
*/
static void open_sizes(vlz_decoder *d)
{
    d->sizes.compressed = 0;
    d->sizes.decoded = 0;
    d->sizes.compressed_size = d->container.payload.compressed_size;
    d->sizes.decoded_size = d->container.payload.decoded_size;
    d->phase = PHASE_STARTING;
}

/* The memory limit is judged by the header alone, so the verdict does not depend on what came
 * before, or on who decodes the payload. */
void vlz_decoder_admit(vlz_decoder *d)
{
    const struct payload payload = vlz_payload_load(&d->container.payload);
    const uint64_t needed = vlz_decoder_memory_needed(payload);
    const uint64_t estimate = vlz_estimate_memory(payload);
    open_sizes(d);
    if (needed > d->host.memory.limit)
        decoder_fail_payload(d, VLZ_ERROR_MEMORY_LIMIT, d->host.memory.limit, needed);
    else if (estimate > d->options.estimate_limit)
        decoder_fail_payload(d, VLZ_ERROR_MEMORY_LIMIT, d->options.estimate_limit, estimate);
}

/*@ requires well_formed: decoder_ok(d);
    requires described: event == CONTAINER_PAYLOAD ==> d->container.stage == AT_PAYLOAD;
    requires explained: event == CONTAINER_FAULT ==> d->container.fault.status != VLZ_OK;
    terminates \true;
    assigns d->sizes, d->phase, d->verdict, d->error;
    ensures well_formed: decoder_ok(d);
    ensures moved_on: event == CONTAINER_PAYLOAD || event == CONTAINER_FAULT ||
      event == CONTAINER_END ==> d->phase > PHASE_FRAMING;
    ensures ends: event == CONTAINER_FAULT || event == CONTAINER_END ==> d->phase == PHASE_ENDING;
    ensures model: event == CONTAINER_PAYLOAD ? admitted(d) :
      event == CONTAINER_CHECK ? check_compared{Pre, Post}(d) :
      event == CONTAINER_FAULT ? fails(d, d->container.fault.status) :
      event == CONTAINER_END ? fails(d, VLZ_END) : goes_on{Pre, Post}(d);
    ensures model: \forall integer i; 0 <= i < CONTAINER_FIELD_MAX ==>
      d->container.field[i] == \old(d->container.field[i]);
*/
static void act_on_event(vlz_decoder *d, enum container_event event)
{
    if (event == CONTAINER_PAYLOAD)
        vlz_decoder_admit(d);
    else if (event == CONTAINER_CHECK)
        compare_check(d);
    else if (event == CONTAINER_FAULT)
        vlz_decoder_fail(d, d->container.fault);
    else if (event == CONTAINER_END)
        vlz_decoder_fail(d, fault_at(VLZ_END, d->container.offset));
}

struct stride vlz_decoder_frame(vlz_decoder *d, vlz_input in, bool last)
{
    const struct container_report report =
        vlz_container_read(&d->container, in.bytes, in.pos, in.size, last);
    //@ assert model: check_agrees(d) ==> stores_digest(d);
    /*@ assert model: InputBytes: Acceptance: \forall integer n, p; report.event == CONTAINER_CHECK &&
          \at(decoder_at(d, n, p) && is_checking(d, n, p), Pre) && check_agrees(d) &&
          \at(input_at(d, in.bytes, in.pos, in.size, p), Pre) && d->options.ignore_check == 0 ==>
          Accepts(n); */
    act_on_event(d, report.event);
    /*@ assert model: \forall integer n, p; d->phase != PHASE_ENDING &&
          \at(decoder_at(d, n, p) && before_payload(&d->container, p), Pre) &&
          \at(input_at(d, in.bytes, in.pos, in.size, p), Pre) ==>
          before_payload(&d->container, p + report.consumed); */
    /*@ assert model: \forall integer n, p; \at(decoder_at(d, n, p) && is_refusing(d, n, p) &&
          input_at(d, in.bytes, in.pos, in.size, p), Pre) ==>
          d->phase == PHASE_ENDING && d->verdict != VLZ_END ||
          d->phase == PHASE_FRAMING && is_refusing(d, n, p + report.consumed); */
    const struct stride stride = {report.consumed, report.event != CONTAINER_NEEDS_INPUT};
    return stride;
}

void vlz_decoder_close_payload(vlz_decoder *d)
{
    const struct payload_sizes sizes = d->sizes;
    const struct fault fault = vlz_sizes_judge(sizes);
    if (fault.status != VLZ_OK) {
        decoder_fail_payload(d, fault.status, fault.stored, fault.computed);
    } else {
        vlz_container_end_payload(&d->container, sizes.compressed, sizes.decoded);
        /*@ assert model: payload_padded: payload_unpadded: \forall integer n; IsCompared(Check) &&
              \at(frame_defined(&d->container), Pre) && sizes.compressed == Needs(n) ==>
              awaits_check(&d->container, CheckOffset(n) - Needs(n)); */
        d->sizes.compressed = 0;
        d->phase = PHASE_FRAMING;
    }
}
