// The inverse of mu-law.wgsl. `powers` has the peak from which A comes.

fn load(row: u32, index: u32) -> vec2f {
  let y = input(row, index);
  let mu = settings[0].x;
  let ceiling = settings[0].y * sqrt(powers(row, 0u).x);
  let amplitude = max(length(y), 1e-15);
  return y * (ceiling * (exp(min(log(1.0 + mu) * amplitude / ceiling, MAX_EXPONENT)) - 1.0) / (mu * amplitude));
}
