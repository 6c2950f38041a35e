// SLM's candidates from a table of `factors`, [candidate][point]. `positions` are those of the POINTS data subcarriers.

extern const POINTS: u32;
extern var factors: array<vec2f>;
extern var positions: array<u32>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;

fn forth(row: u32, candidate: u32, point: u32) -> vec2f {
  return multiply(input(row, positions[point]), factors[candidate * POINTS + point]);
}

fn back(row: u32, candidate: u32, point: u32) -> vec2f {
  let factor = factors[candidate * POINTS + point];
  return multiply(input(row, positions[point]), conjugate(factor)) / power(factor);
}

fn noise(row: u32, candidate: u32, point: u32) -> f32 {
  return before(row, positions[point]) / power(factors[candidate * POINTS + point]);
}
