// Modified μ-law, phase kept. `settings[0]` is (μ, peak ratio); it is data so that a sweep compiles once.

fn load(row: u32, index: u32) -> vec2f {
  let x = input(row, index);
  let mu = settings[0].x;
  let ceiling = settings[0].y * sqrt(powers(row, 0u).x);
  let amplitude = max(length(x), 1e-15);
  return x * (ceiling * log(1.0 + mu * amplitude / ceiling) / (log(1.0 + mu) * amplitude));
}
