// A memory polynomial on closed loops of LENGTH samples. Its output comes `model.advance` samples early.
//   model: the uniforms of polynomial.ts, whose coefficients are in the order of its terms.
//   SHIFTS: the time shifts of the cross terms' envelope, of which the first LEADS look ahead.
//   keep: a sink for the sum of the main terms, and mainSum(row, time), that sum.

extern const LENGTH, LEADS, RUN, TAPS, ORDERS, CROSS_TAPS, SHIFTS, CROSS_ORDERS: u32;
extern var model;
extern fn input(row: u32, index: u32) -> vec2f;
// The same as `input`, for the cross terms.
@reread extern fn crossInput(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn mainSum(row: u32, index: u32) -> vec2f;

fn wrapped(time: u32, back: u32, ahead: u32) -> u32 {
  return (time + ahead + (LENGTH - back)) % LENGTH;
}

// The normalised envelope, clamped to 1 so that the gain is constant beyond the fitted range.
fn envelope(x: vec2f) -> f32 {
  return min(length(x) / model.reach, 1.0);
}

// The envelope that a cross term takes, for a sample that lies `back` before the time.
fn shiftedEnvelope(row: u32, time: u32, back: u32, shift: u32) -> f32 {
  return envelope(crossInput(row, wrapped(time, back + shift + u32(shift >= LEADS), LEADS)));
}

// An invocation sums the main terms of RUN samples in a row. It reads each coefficient once, and slides over its inputs.
fn mainTerms(row: u32, column: u32) {
  let time = column * RUN + model.advance;
  var window: array<vec3f, RUN>;
  @unroll for (var i = 1u; i < RUN; i++) {
    let x = input(row, wrapped(time, 0u, i));
    window[i - 1u] = vec3f(x, envelope(x));
  }
  var totals: array<vec2f, RUN>;
  for (var tap = 0u; tap < TAPS; tap++) {
    @unroll for (var i = 1u; i < RUN; i++) {
      window[RUN - i] = window[RUN - 1u - i];
    }
    let x = input(row, wrapped(time, tap, 0u));
    window[0] = vec3f(x, envelope(x));
    var gains: array<vec2f, RUN>;
    @unroll for (var k = 0u; k < ORDERS; k++) {
      let coefficient = model.coefficients[(ORDERS - 1u - k) * TAPS + tap].xy;
      @unroll for (var i = 0u; i < RUN; i++) {
        gains[i] = gains[i] * window[i].z + coefficient;
      }
    }
    @unroll for (var i = 0u; i < RUN; i++) {
      totals[i] += multiply(window[i].xy, gains[i]);
    }
  }
  @unroll for (var i = 0u; i < RUN; i++) {
    if (LENGTH % RUN == 0u || column * RUN + i < LENGTH) {
      _ = keep(row, column * RUN + i, totals[i], vec2f());
    }
  }
}

fn withCrossTerms(row: u32, early: u32) -> vec2f {
  let time = early + model.advance;
  var total = mainSum(row, early);
  for (var term = 0u; term < CROSS_TAPS * SHIFTS; term++) {
    let tap = term / max(SHIFTS, 1u);
    let r = shiftedEnvelope(row, time, tap, term - tap * SHIFTS);
    var gain = vec2f();
    @unroll for (var k = 0u; k < CROSS_ORDERS; k++) {
      gain = (gain + model.coefficients[ORDERS * TAPS + (CROSS_ORDERS - 1u - k) * CROSS_TAPS * SHIFTS + term].xy) * r;
    }
    total += multiply(crossInput(row, wrapped(time, tap, 0u)), gain);
  }
  return total;
}
