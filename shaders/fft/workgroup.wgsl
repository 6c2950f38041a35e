// Exchange through workgroup memory, [team][position], one phase at a time.
// A gap after every PADDED points keeps the strided reads of the last pass off each other's banks.

var<workgroup> exchange: array<vec2f, TEAMS * TEAM_POINTS>;
var<private> origin: u32;

fn setUp(team: u32, lane: u32) {
  origin = team * TEAM_POINTS;
}

fn ownTeam() -> u32 {
  return origin / TEAM_POINTS;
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

// Where a lane leaves its summary for the others, once the transform no longer needs the memory.
fn leave(lane: u32, summary: vec2f) {
  exchange[origin + lane] = summary;
}

fn leftBy(lane: u32) -> vec2f {
  return exchange[origin + lane];
}
