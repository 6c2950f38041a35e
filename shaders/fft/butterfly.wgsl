// One butterfly of a pass after the first, in place. The row lies as blocks of RADIX·COLUMNS points; each block
// belongs to one output time so far, and the pass splits it into RADIX blocks of COLUMNS points.

// The output time of a block that this pass leaves: its number with the digits reversed.
fn timeAfter(block: u32) -> u32 {
  return timeBefore(block / RADIX) + BLOCKS * (block % RADIX);
}

fn butterfly(row: u32, index: u32, before: vec2f) -> vec2f {
  let block = index / COLUMNS;
  let first = block * (RADIX * COLUMNS) + index % COLUMNS;
  let time = timeBefore(block);

  // Twiddles are powers of one root from the host's float64, each a product of two of half its exponent.
  var twiddles: array<vec2f, RADIX>;
  var points: array<vec2f, RADIX>;
  twiddles[1] = roots[time * COLUMNS];
  @unroll for (var i = 2u; i < RADIX; i++) {
    twiddles[i] = multiply(twiddles[i / 2u], twiddles[i - i / 2u]);
  }
  points[0] = read(row, first);
  @unroll for (var i = 1u; i < RADIX; i++) {
    points[i] = multiply(read(row, first + i * COLUMNS), twiddles[i]);
  }
  points = dft(points);

  var summary = before;
  @unroll for (var t = 0u; t < RADIX; t++) {
    if (COLUMNS == 1u) {
      summary = consume(row, time + BLOCKS * t, points[t], summary);
    } else {
      write(row, first + t * COLUMNS, points[t]);
    }
  }
  return summary;
}
