// Known to every shader, as is `batch`. A complex number is a vec2f: (real, imaginary).

fn multiply(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn conjugate(a: vec2f) -> vec2f {
  return vec2f(a.x, -a.y);
}

fn power(a: vec2f) -> f32 {
  return a.x * a.x + a.y * a.y;
}

// The larger of two powers. Floats that are not negative order as their bits do, and integers have no NaN to mind.
fn larger(a: f32, b: f32) -> f32 {
  return bitcast<f32>(max(bitcast<i32>(a), bitcast<i32>(b)));
}

fn toDb(powerRatio: f32) -> f32 {
  return 3.01029996 * log2(max(powerRatio, 1e-30));
}
