// Hands a 64-bit item to the host. Counter FIRST counts the items, also those that find no room in the CAPACITY
// pairs of counters after it, so that the host knows to run the batch again in smaller pieces.

extern const FIRST, CAPACITY: u32;
extern var tally: array<atomic<u32>>;

fn flagForHost(item: vec2u) {
  let slot = atomicAdd(&tally[2u * FIRST], 1u);
  if (slot < CAPACITY) {
    atomicStore(&tally[2u * (FIRST + 1u + 2u * slot)], item.x);
    atomicStore(&tally[2u * (FIRST + 2u + 2u * slot)], item.y);
  } else if (slot == 0xffffffffu) {
    atomicAdd(&tally[2u * FIRST + 1u], 1u);
  }
}
