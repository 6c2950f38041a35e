// A counter is two words, the low one first. Integer sums do not depend on the order of their terms.
// The tally has COPIES of its COUNTERS, each for one stretch of a dispatch, and the host adds them up.

extern const COPIES, COUNTERS: u32;
extern var tally: array<atomic<u32>>;

fn count(counter: u32, amount: u32) {
  let low = 2u * (min(u32(progress * f32(COPIES)), COPIES - 1u) * COUNTERS + counter);
  let before = atomicAdd(&tally[low], amount);
  if (before + amount < before) {
    atomicAdd(&tally[low + 1u], 1u);
  }
}
