// Maximal-ratio combining of the copies of repeat.wgsl.

fn noise(row: u32, index: u32) -> f32 {
  var confidence = 0.0;
  @rolled for (var copy = 0u; copy < COPIES; copy++) {
    confidence += 1.0 / before(row, index * COPIES + copy);
  }
  return 1.0 / confidence;
}

fn load(row: u32, index: u32) -> vec2f {
  var total = vec2f();
  @rolled for (var copy = 0u; copy < COPIES; copy++) {
    let at = index * COPIES + copy;
    total += input(row, at) * (select(1.0, LAST_SIGN, copy == COPIES - 1u) / before(row, at));
  }
  return total * noise(row, index);
}
