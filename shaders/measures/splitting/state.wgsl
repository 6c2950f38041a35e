// What the kernels of splitting share. A member is one frame of the link, and SIZE members in a row are a population.
// `history` is [member][move][column]. Move 0 is where a member starts a level. Column 0 is a header: the histogram bin of the
// member's ratio, the symbol of the frame that it follows, and its move size. The other columns are the frame's random inputs.
// `populations` has STRIDE words for each: the fields below, each member's parent, and the histogram of the current level.

extern const SIZE, STRIDE, MOVES, COLUMNS, STREAM: u32;
extern var populations: array<atomic<u32>>;
extern fn threefry(counter: vec4u, key: vec4u) -> vec4u;

// The least bin of the current level, and the move size that its members start with.
const FLOOR = 0u;
const MOVE_SIZE = 1u;
// As a float, the population's estimate of the probability of reaching the level.
const WEIGHT = 2u;
// The highest bin met in the level, and the sum of the members' last move sizes.
const TOP = 3u;
const SIZE_SUM = 4u;
const PARENTS = 5u;
const HISTOGRAM = PARENTS + SIZE;

fn isPilot() -> bool {
  return batch.parameter > 0.0;
}

fn fieldOf(member: u32, field: u32) -> u32 {
  return member / SIZE * STRIDE + field;
}

fn headerOf(member: u32, moved: u32) -> u32 {
  return (member * (MOVES + 1u) + moved) * COLUMNS;
}

// Random words of a member's own, new in each round, and others for the pilot population.
fn fair(member: u32, index: u32) -> vec4u {
  let counter = vec4u(batch.firstFrame.x + member, 0u, 2u * launch.round + u32(isPilot()), index);
  return threefry(counter, vec4u(batch.seed, STREAM, 0u));
}

fn clear(member: u32, column: u32) {
  atomicStore(&populations[member * (STRIDE / SIZE) + column], 0u);
}
