// One move of splitting. An invocation has one column of one member, as state.wgsl lays them out. It keeps the candidate that the
// link has just sent if its ratio is still in the level, and makes the next candidate by drawing some bits anew.
// `launch.round` counts MOVES + 1 rounds to a level. In level 0 all bits are drawn anew, so its samples are independent.

extern const DIGITS, LEVEL_SUMS, LEVEL_STRIDE, MOVES, SIZE, SYMBOLS, LARGEST_SIZE, COLUMNS, ONES, DATA_VECTORS: u32;
extern const FLOOR, PARENTS, MOVE_SIZE, HISTOGRAM, TOP, WEIGHT, SIZE_SUM;
extern var populations: array<atomic<u32>>;
extern var history, candidates: array<vec4u>;
extern fn count(counter: u32, amount: u32);
extern fn fieldOf(member: u32, field: u32) -> u32;
extern fn headerOf(member: u32, moved: u32) -> u32;
extern fn fair(member: u32, index: u32) -> vec4u;
extern fn binOf(powerRatio: f32) -> u32;
extern fn ratioOf(symbol: u32) -> f32;
extern fn isPilot() -> bool;
extern fn biased(row: u32, index: u32, ones: u32) -> vec4u;

// The share of the bits that a move of this size draws anew, out of 2^DIGITS: 1, 3/4, 1/2, 3/8 and so on.
fn shareOf(size: u32) -> u32 {
  return ((4u - size % 2u) << (DIGITS - 2u)) >> (size / 2u);
}

// The sums from which the host finds how far a member's last bin in a level depends on its first. `other` is another member's first.
fn countMixing(level: u32, first: u32, last: u32, other: u32) {
  var terms = array(1u, first, last, first * first, last * last, first * last, u32(last == first), u32(last == other));
  for (var i = 0u; i < 8u; i++) {
    count(LEVEL_SUMS + level * LEVEL_STRIDE + i, terms[i]);
  }
}

fn visit(member: u32, column: u32) {
  let level = launch.round / (MOVES + 1u);
  let moved = launch.round % (MOVES + 1u);
  let floor = atomicLoad(&populations[fieldOf(member, FLOOR)]);
  let parent = atomicLoad(&populations[fieldOf(member, PARENTS + member % SIZE)]);
  let before = select(headerOf(member, moved - 1u), parent, moved == 0u);

  var header = history[before];
  var kept = false;
  if (level == 0u) {
    header = vec4u(0u, fair(member, 0u).x % SYMBOLS, 0u, 0u);
  } else if (moved == 0u) {
    header.z = atomicLoad(&populations[fieldOf(member, MOVE_SIZE)]);
  }
  if (moved > 0u) {
    let bin = binOf(ratioOf(member * SYMBOLS + header.y));
    kept = bin >= floor;
    header.x = select(header.x, bin, kept);
    // The pilot run's members look for the size at which a third of the moves are kept.
    if (isPilot() && level > 0u) {
      header.z = select(min(header.z + 1u, LARGEST_SIZE), max(header.z, 2u) - 2u, kept);
    }
  }

  if (column > 0u) {
    let position = member * (COLUMNS - 1u) + column - 1u;
    let bits = select(history[before + column], candidates[position], kept);
    history[headerOf(member, moved) + column] = bits;
    let redrawn = biased(member, 2u * column, shareOf(header.z));
    let drawn = biased(member, 2u * column + 1u, select(1u << (DIGITS - 1u), ONES, column <= DATA_VECTORS));
    candidates[position] = (bits & ~redrawn) | (drawn & redrawn);
    return;
  }
  history[headerOf(member, moved)] = header;
  if (moved > 0u) {
    atomicAdd(&populations[fieldOf(member, HISTOGRAM + header.x)], 1u);
    atomicMax(&populations[fieldOf(member, TOP)], header.x);
  }
  if (moved == MOVES && atomicLoad(&populations[fieldOf(member, WEIGHT)]) != 0u) {
    atomicAdd(&populations[fieldOf(member, SIZE_SUM)], header.z);
    countMixing(level, history[headerOf(member, 0u)].x, header.x, history[headerOf(member ^ (SIZE / 2u), 0u)].x);
  }
}
