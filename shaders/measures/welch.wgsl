// Adds up the periodograms of a frame's segments, each of LENGTH bins. The frame has ROWS of them for each of ANTENNAS that count apart.
//   MERGED: the bins that an invocation takes.
//   plan: for the channels, (centre, spacing) and (width, 0) in bins from the lowest frequency.

extern const ROWS, ANTENNAS, LENGTH, MERGED: u32;
extern var plan: array<vec2f>;
extern fn spectra(row: u32, index: u32) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

// The mean over ROWS segments. `group` counts [frame][antenna], and `position` from the lowest frequency.
fn meanPower(group: u32, position: u32) -> f32 {
  var total = 0.0;
  for (var row = group * ROWS; row < (group + 1u) * ROWS; row++) {
    total += power(spectra(row, (position + LENGTH / 2u) % LENGTH));
  }
  return total / f32(ROWS);
}

// An invocation adds the mean density of one band of MERGED bins.
fn addBand(frame: u32, band: u32) {
  var total = 0.0;
  for (var position = band * MERGED; position < (band + 1u) * MERGED; position++) {
    total += meanPower(frame, position);
  }
  accumulate(frame, band, total / f32(MERGED));
}

// An invocation adds MERGED bins to the mean densities of the channel and of its two neighbours. A bin on an edge counts by its share.
fn addToChannels(group: u32, stretch: u32) {
  let centres = plan[0].x + plan[0].y * vec3f(0.0, -1.0, 1.0);
  let width = plan[1].x;
  var totals = vec3f();
  for (var position = stretch * MERGED; position < min((stretch + 1u) * MERGED, LENGTH); position++) {
    totals += meanPower(group, position) * saturate(width / 2.0 - abs(f32(position) - centres) + 0.5);
  }
  for (var i = 0u; i < 3u; i++) {
    accumulate(group / ANTENNAS, 3u * (group % ANTENNAS) + i, totals[i] / width);
  }
}
