// Brings together the costs of a 0 and of a 1 that the lanes of a team have found.

extern const LANES, TEAMS: u32;
extern fn maxStar(a: f32, b: f32) -> f32;

var<workgroup> partial: array<vec2f, LANES * TEAMS>;

// In place of `pooled`, for a lane that has all the states.
fn alone(costs: vec2f, team: u32, lane: u32) -> vec2f {
  return costs;
}

fn pooled(costs: vec2f, team: u32, lane: u32) -> vec2f {
  partial[team * LANES + lane] = costs;
  workgroupBarrier();
  var total = partial[team * LANES];
  @unroll for (var other = 1u; other < LANES; other++) {
    let theirs = partial[team * LANES + other];
    total = vec2f(maxStar(total.x, theirs.x), maxStar(total.y, theirs.y));
  }
  return total;
}
