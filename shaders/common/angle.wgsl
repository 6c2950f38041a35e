// Between angles and unit vectors, to f32's own precision, since `sin` and `cos` may be wrong by 2^-11, and `atan2` too.

// exp(j2π·word/2^32), by Taylor series about the nearest axis.
fn direction(word: u32) -> vec2f {
  let quarter = (word + 0x20000000u) >> 30u;
  let x = f32(bitcast<i32>(word - (quarter << 30u))) * (6.28318530718 * 0x1p-32);
  let x2 = x * x;
  let cosine = 1.0 + x2 * (-0.5 + x2 * (1.0 / 24.0 + x2 * (-1.0 / 720.0 + x2 * (1.0 / 40320.0))));
  let sine = x * (1.0 + x2 * (-1.0 / 6.0 + x2 * (1.0 / 120.0 + x2 * (-1.0 / 5040.0))));
  let turned = select(vec2f(cosine, sine), vec2f(-sine, cosine), (quarter & 1u) != 0u);
  return select(turned, -turned, (quarter & 2u) != 0u);
}

// exp(j·angle), for any angle in radians.
fn phasor(angle: f32) -> vec2f {
  let turns = angle * 0.159154943092;
  return direction(bitcast<u32>(i32((turns - round(turns)) * 0x1p31f)) << 1u);
}

// The angle of a value, from −π to π: the built-in, and one step of Newton's method.
fn angleOf(value: vec2f) -> f32 {
  let safe = select(value, vec2f(1e-18, value.y), abs(value.x) < 1e-18);
  let rough = atan2(safe.y, safe.x);
  let rest = multiply(safe, conjugate(phasor(rough)));
  return rough + rest.y / rest.x;
}
