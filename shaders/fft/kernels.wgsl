// Whole transforms in one kernel. A team of LANES invocations takes a row. A workgroup has TEAMS teams, and each takes
// TURNS rows in turn, to spread the cost of `setUp`. A team past the end repeats the last row, since barriers need
// every invocation, and writes nothing.
//   prepare(row, team, lane): makes the row's bits on the chip.
//   setUp and the rest of this list: the later passes, from lane.wgsl, subgroup.wgsl or workgroup.wgsl.
//   toSamples(branch, lane, points): gives a lane SLOTS samples, and its transpose, fromSamples.
//   holds(lane, slot): false for a slot that has no sample.
//   combine(lane, summary): the merge over a team, in lane 0.
//   broadcast(lane, summary): from lane 0 to all lanes of the team.
//   allGaveUp(over): whether every team of the workgroup has a lane that is over its ceiling.

extern const TURNS, TEAMS, BRANCHES, SLOTS, LANES, INPUTS, STRIDE, POINTS, COLUMNS, COUNT, PASSES, ROUNDS, PARTS,
  MASK_WORDS, PAGES: u32;
extern const UNROLLS_SINK, DROPS, SINK_WRITES, UNROLLS_LOADS, UNROLLS_MEMORY, NEEDS_PEAK, UNROLLS_LAW: bool;
extern const SCALE: f32;
extern var inputs, outputs: array<vec2f>;
extern var masks, inputMask: array<u32>;
extern fn beginRow();
extern fn branchAt(done: u32) -> u32;
extern fn toSamples(branch: u32, lane: u32, points: array<vec2f>) -> array<vec2f>;
extern fn firstPass(branch: u32, column: u32) -> array<vec2f>;
extern fn holds(lane: u32, slot: u32) -> bool;
extern fn consume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn timeOf(branch: u32, lane: u32, slot: u32) -> u32;
extern fn allGaveUp(over: bool) -> bool;
extern fn setUp(team: u32, lane: u32);
extern fn ceilingOf(row: u32) -> f32;
extern fn prepare(row: u32, team: u32, lane: u32);
extern fn loadInputs(row: u32, column: u32);
extern fn combine(lane: u32, summary: vec2f) -> vec2f;
extern fn finish(row: u32, summary: vec2f);
extern fn broadcast(lane: u32, summary: vec2f) -> vec2f;
extern fn flush(row: u32, local: u32, invocations: u32);
extern fn sample(row: u32, time: u32) -> vec2f;
extern fn firstPassTransposed(branch: u32, column: u32, transformed: array<vec2f>);
extern fn fromSamples(branch: u32, lane: u32, samples: array<vec2f>) -> array<vec2f>;
extern fn completeOutputs(column: u32);
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn law(x: vec2f, peak: f32, rms: f32) -> vec2f;
extern fn keepPowers(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn consumeParts(samples: array<vec2f>);
extern fn finishParts(row: u32, lane: u32);

// The first row of a workgroup, and the row after its last.
fn rowsOf(workgroup: u32) -> vec2u {
  return vec2u(workgroup * (TURNS * TEAMS), min((workgroup + 1u) * (TURNS * TEAMS), batch.frames * launch.rowsPerFrame));
}

fn isLive(row: u32, rows: vec2u) -> bool {
  return TEAMS == 1u || row < rows.y;
}

fn consumeRow(row: u32, lane: u32, ceiling: f32, consumes: bool, start: vec2f) -> vec2f {
  beginRow();
  var summary = start;
  for (var done = 0u; done < BRANCHES; done++) {
    let branch = branchAt(done);
    var samples = toSamples(branch, lane, firstPass(branch, lane));
    @unroll(UNROLLS_SINK) for (var slot = 0u; slot < SLOTS; slot++) {
      if (holds(lane, slot) && consumes) {
        summary = consume(row, timeOf(branch, lane, slot), samples[slot], summary);
      }
    }
    if (DROPS && allGaveUp(summary.x > ceiling)) {
      break;
    }
  }
  return summary;
}

// The inverse transform, into a sink.
//   ceilingOf(row): with DROPS, the power past which a peak need not be exact.
// A row whose ceiling is negative may be left out.
fn inverse(workgroup: u32, local: u32) {
  let team = local / LANES;
  let lane = local % LANES;
  let rows = rowsOf(workgroup);
  setUp(team, lane);

  for (var first = rows.x; first < rows.y; first += TEAMS) {
    let row = min(first + team, rows.y - 1u);
    let ceiling = ceilingOf(row);
    if (!(DROPS && allGaveUp(ceiling < 0.0))) {
      prepare(row, team, lane);
      loadInputs(row, lane);
      let summary = combine(lane, consumeRow(row, lane, ceiling, !SINK_WRITES || isLive(first + team, rows), vec2f()));
      if (lane == 0u && isLive(first + team, rows)) {
        finish(row, summary);
      }
    }
  }
}

// (0, the mean power of the samples), by Parseval's theorem.
fn meanPowerOfInputs(lane: u32) -> vec2f {
  var own = vec2f();
  @unroll(UNROLLS_LOADS) for (var i = 0u; i < INPUTS; i++) {
    own.y += power(inputs[i]);
  }
  return broadcast(lane, combine(lane, own));
}

// The inverse transform, into a sink that gathers all of a workgroup's rows in its memory. Those rows are STRIDE apart.
// The summary that the sink is handed starts as meanPowerOfInputs.
//   flush: the sink's last step, after every `consume`.
fn inverseGathered(workgroup: u32, local: u32) {
  let team = local / LANES;
  let lane = local % LANES;
  let firstRow = workgroup / STRIDE * (STRIDE * TURNS * TEAMS) + workgroup % STRIDE;
  let end = min(firstRow + STRIDE * TURNS * TEAMS, batch.frames * launch.rowsPerFrame);
  setUp(team, lane);

  for (var first = firstRow; first < end; first += STRIDE * TEAMS) {
    let row = min(first + STRIDE * team, end - 1u);
    prepare(row, team, lane);
    loadInputs(row, lane);
    _ = consumeRow(row, lane, 0.0, first + STRIDE * team < end, meanPowerOfInputs(lane));
  }
  flush(firstRow, local, TEAMS * LANES);
}

// The first COUNT bins of a forward transform, times SCALE: the transpose of the inverse, between two conjugations.
//   keep: the sink of the bins.
fn forward(workgroup: u32, local: u32) {
  let team = local / LANES;
  let lane = local % LANES;
  let rows = rowsOf(workgroup);
  setUp(team, lane);

  for (var first = rows.x; first < rows.y; first += TEAMS) {
    let row = min(first + team, rows.y - 1u);
    for (var done = 0u; done < BRANCHES; done++) {
      let branch = branchAt(done);
      var samples: array<vec2f, SLOTS>;
      @unroll(UNROLLS_MEMORY) for (var slot = 0u; slot < SLOTS; slot++) {
        samples[slot] = select(vec2f(), conjugate(sample(row, timeOf(branch, lane, slot) % POINTS)), holds(lane, slot));
      }
      firstPassTransposed(branch, lane, fromSamples(branch, lane, samples));
    }
    completeOutputs(lane);
    @unroll(UNROLLS_MEMORY) for (var i = 0u; i < INPUTS; i++) {
      if (lane + i * COLUMNS < COUNT && isLive(first + team, rows)) {
        _ = keep(row, lane + i * COLUMNS, conjugate(outputs[i]) * SCALE, vec2f());
      }
      outputs[i] = vec2f();
    }
  }
}

// Makes the outputs that are subcarriers in use into the next inputs, and gives their energy.
//   masks: a bit for each input of each column, [word][column], set for a subcarrier in use.
fn inputsFromOutputs(lane: u32) -> f32 {
  var energy = 0.0;
  var mask = 0u;
  @unroll(UNROLLS_LOADS) for (var i = 0u; i < INPUTS; i++) {
    if (i % 32u == 0u) {
      mask = masks[i / 32u * COLUMNS + lane];
    }
    let value = conjugate(outputs[i]) * select(0.0, 1.0 / f32(POINTS), (mask & (1u << (i % 32u))) != 0u);
    inputs[i] = value;
    outputs[i] = vec2f();
    energy += power(value);
  }
  return energy;
}

// PASSES times over: the inverse transform, a law on each sample's amplitude, the forward transform onto the subcarriers
// in use, and the gain that gives them back their power. A last inverse transform finds the result's peak, and with
// NEEDS_PEAK one before each pass finds its input's. No sample leaves the chip.
//   keep: the sink of the subcarriers.
//   keepPowers: a sink for (peak, mean power) before and after each pass's law and filter, and last of the result.
fn filterPasses(workgroup: u32, local: u32) {
  const STEPS_PER_PASS = select(1u, 2u, NEEDS_PEAK);
  let team = local / LANES;
  let lane = local % LANES;
  let rows = rowsOf(workgroup);
  setUp(team, lane);

  for (var first = rows.x; first < rows.y; first += TEAMS) {
    let row = min(first + team, rows.y - 1u);
    prepare(row, team, lane);
    loadInputs(row, lane);
    var powers = meanPowerOfInputs(lane);
    // The inputs stay as the filter left them, and the samples take the gain.
    var gain = 1.0;

    for (var step = 0u; step <= STEPS_PER_PASS * PASSES; step++) {
      let filters = step < STEPS_PER_PASS * PASSES && step % STEPS_PER_PASS == STEPS_PER_PASS - 1u;
      let levels = sqrt(powers);
      var own = vec2f();
      beginRow();
      for (var done = 0u; done < BRANCHES; done++) {
        let branch = branchAt(done);
        var samples = toSamples(branch, lane, firstPass(branch, lane));
        @unroll for (var slot = 0u; slot < SLOTS; slot++) {
          samples[slot] = select(vec2f(), samples[slot] * gain, holds(lane, slot));
          own.x = larger(own.x, power(samples[slot]));
        }
        if (filters) {
          @unroll(UNROLLS_LAW) for (var slot = 0u; slot < SLOTS; slot++) {
            samples[slot] = conjugate(law(samples[slot], levels.x, levels.y));
          }
          firstPassTransposed(branch, lane, fromSamples(branch, lane, samples));
        }
      }
      if (filters) {
        completeOutputs(lane);
        own.y = inputsFromOutputs(lane);
      }
      let found = broadcast(lane, combine(lane, own));
      powers.x = found.x;
      gain = select(gain, sqrt(powers.y / max(found.y, 1e-30)), filters);
      if (lane == 0u && isLive(first + team, rows)) {
        _ = keepPowers(row, 2u * (step / STEPS_PER_PASS), powers, vec2f());
        _ = keepPowers(row, 2u * (step / STEPS_PER_PASS) + 1u, found, vec2f());
      }
    }
    @unroll(UNROLLS_MEMORY) for (var i = 0u; i < INPUTS; i++) {
      if (lane + i * COLUMNS < COUNT && isLive(first + team, rows)) {
        _ = keep(row, lane + i * COLUMNS, inputs[i] * gain, vec2f());
      }
    }
  }
}

// The inverse transforms of PARTS subsets of a row's inputs, into a sink that takes the samples of all at one time together.
// The samples wait in private memory for a round, which suits only a software adapter.
//   masks: a bit for each input of each subset, [subset][word][column].
fn inverseOfParts(workgroup: u32, lane: u32) {
  const PER_ROUND = BRANCHES / ROUNDS * SLOTS;
  let rows = rowsOf(workgroup);
  setUp(0u, lane);

  for (var row = rows.x; row < rows.y; row++) {
    prepare(row, 0u, lane);
    loadInputs(row, lane);
    for (var round = 0u; round < ROUNDS; round++) {
      for (var part = 0u; part < PARTS; part++) {
        @unroll for (var word = 0u; word < MASK_WORDS; word++) {
          inputMask[word] = masks[(part * MASK_WORDS + word) * COLUMNS + lane];
        }
        beginRow();
        for (var first = 0u; first < PER_ROUND; first += SLOTS) {
          let branch = round + ROUNDS * (first / SLOTS);
          var samples = toSamples(branch, lane, firstPass(branch, lane));
          // A write at a varying index is slow, so each position that the samples may go to has a branch.
          @unroll for (var page = 0u; page < PAGES; page++) {
            if (page * SLOTS == part * PER_ROUND + first) {
              @unroll for (var slot = 0u; slot < SLOTS; slot++) {
                waiting[page * SLOTS + slot] = samples[slot] * f32(holds(lane, slot));
              }
            }
          }
        }
      }
      for (var position = 0u; position < PER_ROUND; position++) {
        var together: array<vec2f, PARTS>;
        @unroll for (var part = 0u; part < PARTS; part++) {
          together[part] = waiting[part * PER_ROUND + position];
        }
        consumeParts(together);
      }
    }
    finishParts(row, lane);
  }
}

var<private> waiting: array<vec2f, PAGES * SLOTS>;
