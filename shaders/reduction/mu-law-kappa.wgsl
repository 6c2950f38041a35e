// κ = K·μ/ln(1 + μ), where K is the gain that restored the row's power.

fn load(row: u32, index: u32) -> vec2f {
  let mu = settings[0].x;
  return vec2f(sqrt(before(row, 0u).y / after(row, 0u).y) * mu / log(1.0 + mu), 0.0);
}
