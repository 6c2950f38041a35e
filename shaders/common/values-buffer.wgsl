// Rows of complex values in a buffer, [row][index].

extern const LENGTH: u32;
extern var values: array<vec2f>;

// A sink that writes complex values to a buffer, [row][index].
fn storeValue(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  values[row * LENGTH + index] = value;
  return summary;
}

// Complex values kept in a buffer, [row][index].
fn storedValue(row: u32, index: u32) -> vec2f {
  return values[row * LENGTH + index];
}
