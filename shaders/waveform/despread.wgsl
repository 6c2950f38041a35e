// The equaliser of a spread symbol. Subcarriers arrive zero-forced, each with its noise σ², and MMSE weighs them by
// w = 1/(1 + σ²). A row's `totals` are Σw and Σw·σ², whose ratio is the noise on every point after the inverse DFT.

extern const MMSE: bool;
extern fn before(row: u32, index: u32) -> f32;

fn weight(row: u32, index: u32) -> f32 {
  return select(1.0, 1.0 / (1.0 + before(row, index)), MMSE);
}

fn terms(row: u32, index: u32) -> vec2f {
  return weight(row, index) * vec2f(1.0, before(row, index));
}
