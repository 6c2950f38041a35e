// The end of a level of splitting. An invocation has one population. It adds the level's stretch of the population's CCDF to the
// tally, and gives each member a parent among the samples that reach the next level. `launch.round` is the level.

extern const SIZE, MOVES, LIMB_BITS, MOST_KEPT, LIMBS, MEAN_LIMBS, COLUMNS, WORST, LEVELS, FIRST_SIZE, BINS,
  LEVEL_RUNGS, LEVEL_STRIDE, WORST_SLOTS: u32;
extern const HISTOGRAM, PARENTS, FLOOR, TOP, WEIGHT, SIZE_SUM, MOVE_SIZE;
extern const LEAST_EXPONENT: i32;
extern const CERTAIN: f32;
extern var populations: array<atomic<u32>>;
extern var history: array<vec4u>;
extern var ladder;
extern fn count(counter: u32, amount: u32);
extern fn fieldOf(member: u32, field: u32) -> u32;
extern fn isPilot() -> bool;
extern fn fair(member: u32, index: u32) -> vec4u;
extern fn headerOf(member: u32, moved: u32) -> u32;

const SAMPLES = SIZE * MOVES;

// Adds a value to the one of several limbs that suits its exponent.
fn add(first: u32, leastExponent: i32, value: f32) {
  let limb = max(frexp(value).exp - 1 - leastExponent, 0) / i32(LIMB_BITS);
  count(first + u32(limb), u32(ldexp(value, i32(LIMB_BITS) - 1 - leastExponent - limb * i32(LIMB_BITS)) + 0.5));
}

// The pilot run's next level: as many of the highest bins as hold at most MOST_KEPT samples, and at least the highest.
fn chosenFloor(member: u32, floor: u32, top: u32) -> u32 {
  var above = 0u;
  for (var bin = top; bin > floor; bin--) {
    above += atomicLoad(&populations[fieldOf(member, HISTOGRAM + bin)]);
    if (above > MOST_KEPT) {
      return min(bin + 1u, top);
    }
  }
  return min(floor + 1u, top);
}

// Empties the histogram. Counts each bin's step in the CCDF and in its square, and returns the samples that reach `next`.
fn countBins(member: u32, top: u32, next: u32, weight: f32) -> u32 {
  var above = 0u;
  var kept = 0u;
  for (var bin = top; bin <= top && above < SAMPLES; bin--) {
    let own = atomicExchange(&populations[fieldOf(member, HISTOGRAM + bin)], 0u);
    if (bin >= next) {
      kept += own;
    } else if (own > 0u && weight > 0.0 && !isPilot()) {
      let each = weight / f32(SAMPLES);
      add(bin * LIMBS, LEAST_EXPONENT, each * f32(own));
      add(bin * LIMBS + MEAN_LIMBS, 2 * LEAST_EXPONENT, each * f32(own) * (each * f32(2u * above + own)));
    }
    above += own;
  }
  return kept;
}

// Systematic resampling: the members take the kept samples at equal steps, from a random start. Returns a sample of the top bin.
fn chooseParents(member: u32, top: u32, next: u32, kept: u32) -> u32 {
  var position = fair(member, 1u).x % max(kept, 1u);
  var passed = 0u;
  var child = 0u;
  var highest = 0u;
  for (var sample = 0u; sample < SAMPLES; sample++) {
    let header = headerOf(member + sample / MOVES, 1u + sample % MOVES);
    let bin = history[header].x;
    highest = select(highest, header, bin == top);
    passed += select(0u, SIZE, bin >= next);
    for (; position < passed && child < SIZE; position += kept) {
      atomicStore(&populations[fieldOf(member, PARENTS + child)], header);
      child++;
    }
  }
  return highest;
}

fn countWorst(population: u32, header: u32) {
  for (var word = 0u; word < 4u * COLUMNS; word++) {
    count(WORST + population * 4u * COLUMNS + word, history[header + word / 4u][word % 4u]);
  }
}

fn run(workgroup: u32, local: u32) {
  let member = workgroup * SIZE;
  if (member >= batch.frames) {
    return;
  }
  let level = launch.round;
  let floor = atomicLoad(&populations[fieldOf(member, FLOOR)]);
  let top = atomicExchange(&populations[fieldOf(member, TOP)], 0u);
  let weight = select(bitcast<f32>(atomicLoad(&populations[fieldOf(member, WEIGHT)])), CERTAIN, level == 0u);
  let meanSize = (atomicExchange(&populations[fieldOf(member, SIZE_SUM)], 0u) + SIZE / 2u) / SIZE;

  var next = ladder.levels[min(level + 1u, LEVELS - 1u)].xy;
  if (isPilot()) {
    next = vec2u(chosenFloor(member, floor, top), select(meanSize, FIRST_SIZE, level == 0u));
  }
  next.x = select(next.x, BINS, level + 1u == LEVELS);
  count(LEVEL_RUNGS + level * LEVEL_STRIDE, floor);
  count(LEVEL_RUNGS + level * LEVEL_STRIDE + 1u, select(ladder.levels[level].y, meanSize, isPilot()));

  let kept = countBins(member, top, next.x, weight);
  let highest = chooseParents(member, top, next.x, kept);
  let population = (batch.firstFrame.x + member) / SIZE;
  if (kept == 0u && weight > 0.0 && population < WORST_SLOTS && !isPilot()) {
    countWorst(population, highest);
  }
  atomicStore(&populations[fieldOf(member, FLOOR)], next.x);
  atomicStore(&populations[fieldOf(member, MOVE_SIZE)], next.y);
  atomicStore(&populations[fieldOf(member, WEIGHT)], bitcast<u32>(weight * (f32(kept) / f32(SAMPLES))));
}
