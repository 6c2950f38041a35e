// On a GPU, neighbouring teams have rows that lie far apart. So every CHUNK steps the workgroup reads a stretch of each
// row, with neighbours on neighbouring words, into [team][step][output]. One word of padding a team avoids bank conflicts.

extern const CHUNK, OUTPUTS, TEAMS, LANES, ROWS: u32;
extern fn outputLlr(row: u32, anyStep: u32, output: u32) -> f32;

const STRETCH = CHUNK * OUTPUTS;

var<workgroup> staged: array<f32, TEAMS * (STRETCH + 1u)>;

fn fetch(firstRow: u32, local: u32, step: u32) {
  if (step % CHUNK == 0u) {
    workgroupBarrier();
    for (var i = local; i < TEAMS * STRETCH; i += TEAMS * LANES) {
      let row = min(firstRow + i / STRETCH, batch.frames * ROWS - 1u);
      staged[i + i / STRETCH] = outputLlr(row, step + i % STRETCH / OUTPUTS, i % OUTPUTS);
    }
    workgroupBarrier();
  }
}

fn fetched(row: u32, team: u32, step: u32, output: u32) -> f32 {
  return staged[team * (STRETCH + 1u) + step % CHUNK * OUTPUTS + output];
}
