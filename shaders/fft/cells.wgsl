// The workgroup memory through which teams exchange points, [team][cell]. A cell holds a whole point; or, in half the
// memory, the points go through in two parts, the real and then the imaginary. A read puts its part into `before`.

extern const TEAMS, TEAM_CELLS: u32;

var<private> ownTeam: u32;

fn firstCell() -> u32 {
  return min(ownTeam, TEAMS - 1u) * TEAM_CELLS;
}

var<workgroup> points: array<vec2f, TEAMS * TEAM_CELLS>;

fn writePoint(address: u32, part: u32, value: vec2f) {
  points[address] = value;
}

fn readPoint(address: u32, part: u32, before: vec2f) -> vec2f {
  return points[address];
}

var<workgroup> halves: array<f32, TEAMS * TEAM_CELLS>;

fn writeHalf(address: u32, part: u32, value: vec2f) {
  halves[address] = select(value.x, value.y, part == 1u);
}

fn readHalf(address: u32, part: u32, before: vec2f) -> vec2f {
  return select(before, vec2f(halves[address]), vec2u(0u, 1u) == vec2u(part));
}
