// The transform sees the band as starting at DC. This moves it down to where it belongs, on the way to the sink.

fn consume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row, time, multiply(value, shift[time]), summary);
}
