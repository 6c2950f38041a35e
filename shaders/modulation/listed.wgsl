// A constellation that is a list of its points, by label.

extern const POINTS: array<vec2f>;
extern const LAST_LABEL: u32;

fn point(label: u32) -> vec2f {
  return POINTS[label & LAST_LABEL];
}
