// Exchange through workgroup memory, [team][position], one phase at a time.
// A gap after every PADDED points keeps the strided reads of the last pass off each other's banks.

var<workgroup> exchange: array<vec2f, TEAMS * TEAM_POINTS>;
var<private> origin: u32;

fn setUp(team: u32, lane: u32) {
  origin = team * TEAM_POINTS;
}

fn address(position: u32) -> u32 {
  let inPiece = position % PIECE;
  return origin + inPiece + inPiece / PADDED;
}

fn read(row: u32, position: u32) -> vec2f {
  return exchange[address(position)];
}

fn write(row: u32, position: u32, value: vec2f) {
  exchange[address(position)] = value;
}

fn combine(lane: u32, own: vec2f) -> vec2f {
  var summary = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    const distance = 1u << level;
    workgroupBarrier();
    exchange[origin + lane] = summary;
    workgroupBarrier();
    if (lane + distance < LANES) {
      summary = merge(summary, exchange[origin + lane + distance]);
    }
  }
  return summary;
}
