// A whole transform in one kernel. A team of LANES invocations takes a row from its bits to its summary;
// a workgroup has TEAMS teams, and each takes TURNS rows in turn, to spread the cost of `setUp`.
// `complete` does all passes after the first, and `combine` merges the summaries of the lanes.

fn run(workgroup: u32, local: u32) {
  let team = local / LANES;
  let lane = local % LANES;
  let rows = batch.frames * ROWS;
  setUp(team, lane);

  let end = min((workgroup + 1u) * (TURNS * TEAMS), rows);
  for (var first = workgroup * (TURNS * TEAMS); first < end; first += TEAMS) {
    // A team past the end repeats the last row, since barriers need every invocation.
    let row = min(first + team, rows - 1u);
    prepare(row, team, lane);
    gather(row, lane);

    var summary = vec2f();
    for (var done = 0u; done < PHASES; done++) {
      let phase = done / (PHASES / ROUNDS) + ROUNDS * (done % (PHASES / ROUNDS));
      summary = complete(row, phase, lane, nextPhase(phase, lane), summary);
    }
    summary = combine(lane, summary);
    if (lane == 0u && first + team < rows) {
      finish(row, summary);
    }
  }
}
