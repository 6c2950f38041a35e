// Cross QAM: a rectangle of Gray-coded points, whose outer columns are moved above and below it.
//   ROW_BITS: the last bits of a label.
//   CORNER: the side of a missing corner in units of half the spacing.

extern const ROW_BITS: u32;
extern const CORNER, SCALE: f32;
extern fn columnLevel(label: u32) -> f32;
extern fn rowLevel(label: u32) -> f32;

fn point(label: u32) -> vec2f {
  let inRectangle = vec2f(columnLevel(label >> ROW_BITS), rowLevel(label));
  let size = abs(inRectangle);
  let moved = select(vec2f(4.0 * CORNER - size.x, size.y + 2.0 * CORNER), vec2f(size.x - 2.0 * CORNER, 4.0 * CORNER - size.y), size.y > CORNER);
  return sign(inRectangle) * select(size, moved, size.x > 3.0 * CORNER) * SCALE;
}
