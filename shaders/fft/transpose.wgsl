// Moves a team's points from the lanes of one pass to those of the next, through workgroup memory. Of the earlier pass's
// block b, output t of column j lies at b·BLOCK_STRIDE + t·ROW_STRIDE + j. That pass has RADIX_BEFORE outputs in each of
// RADIX_AFTER·COLUMNS_AFTER columns. The host pads the strides against bank conflicts in both passes.
//   butterflyBefore(lane, slot) and butterflyAfter(lane, slot): the passes' butterflyOf.
//   firstCell(): where the team's memory begins.

extern const RADIX_AFTER, COLUMNS_AFTER, BLOCK_STRIDE, RADIX_BEFORE, ROW_STRIDE, SENT, RECEIVED, PARTS: u32;
extern fn butterflyBefore(lane: u32, slot: u32) -> u32;
extern fn firstCell() -> u32;
extern fn butterflyAfter(lane: u32, slot: u32) -> u32;
extern fn sends(lane: u32, slot: u32) -> bool;
extern fn write(address: u32, part: u32, value: vec2f);
extern fn source(lane: u32, slot: u32) -> u32;
extern fn read(address: u32, part: u32, before: vec2f) -> vec2f;
extern fn destination(lane: u32, slot: u32) -> u32;

fn addressBefore(lane: u32, slot: u32) -> u32 {
  const COLUMNS = RADIX_AFTER * COLUMNS_AFTER;
  let butterfly = butterflyBefore(lane, slot);
  return firstCell() + butterfly / COLUMNS * BLOCK_STRIDE + butterfly % COLUMNS + slot % RADIX_BEFORE * ROW_STRIDE;
}

fn addressAfter(lane: u32, slot: u32) -> u32 {
  let butterfly = butterflyAfter(lane, slot);
  let block = butterfly / COLUMNS_AFTER;
  let row = block / RADIX_BEFORE * BLOCK_STRIDE + block % RADIX_BEFORE * ROW_STRIDE;
  return firstCell() + row + butterfly % COLUMNS_AFTER + slot % RADIX_AFTER * COLUMNS_AFTER;
}

// The exchange between the two passes, in either direction.
//   source(lane, slot) and destination(lane, slot): the two addresses.
//   SENT and RECEIVED: the numbers of slots.
//   PARTS, write and read: from cells.wgsl.
fn moved(lane: u32, sent: array<vec2f, SENT>) -> array<vec2f, RECEIVED> {
  var received: array<vec2f, RECEIVED>;
  @unroll for (var part = 0u; part < PARTS; part++) {
    workgroupBarrier();
    @unroll for (var slot = 0u; slot < SENT; slot++) {
      if (sends(lane, slot)) {
        write(source(lane, slot), part, sent[slot]);
      }
    }
    workgroupBarrier();
    @unroll for (var slot = 0u; slot < RECEIVED; slot++) {
      received[slot] = read(destination(lane, slot), part, received[slot]);
    }
  }
  return received;
}
