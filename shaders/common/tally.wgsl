// A counter is two words, the low one first. Integer sums do not depend on the order of their terms.

fn count(counter: u32, amount: u32) {
  let before = atomicAdd(&tally[2u * counter], amount);
  if (before + amount < before) {
    atomicAdd(&tally[2u * counter + 1u], 1u);
  }
}
