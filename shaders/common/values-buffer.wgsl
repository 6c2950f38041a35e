// Rows of complex or real values in a buffer, [row][index].

extern const LENGTH: u32;
extern var values: array<vec2f>;
extern var reals: array<f32>;
extern fn valuesAt(row: u32, index: u32) -> vec2f;
extern fn realsAt(row: u32, index: u32) -> f32;

// A sink that writes to the buffer.
fn storeValue(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  values[row * LENGTH + index] = value;
  return summary;
}

// An invocation computes one element of a map.
fn fillValues(row: u32, index: u32) {
  values[row * LENGTH + index] = valuesAt(row, index);
}

fn fillReals(row: u32, index: u32) {
  reals[row * LENGTH + index] = realsAt(row, index);
}

fn storedValue(row: u32, index: u32) -> vec2f {
  return values[row * LENGTH + index];
}

fn storedReal(row: u32, index: u32) -> f32 {
  return reals[row * LENGTH + index];
}
