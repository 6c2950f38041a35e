// Whether a subcarrier is a pilot. `pilots` has a bit for each subcarrier, the first in the highest bit of its word.

extern const ANY: bool;
extern var pilots: array<u32>;

fn isPilot(index: u32) -> bool {
  return ANY && ((pilots[index / 32u] << (index % 32u)) >> 31u) != 0u;
}
