// On the way to the sink, the real part of a sample becomes the phase of one of constant envelope.

fn consume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row, time, phasor(deviation[0].x * value.x), summary);
}
