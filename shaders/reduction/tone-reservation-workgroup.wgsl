// Tellado's gradient method in one kernel. A workgroup has a row, and lane l has its samples l + i·LANES, which no other
// lane touches. `impulse` is the signal of the reserved tones that is 1 at time 0.

extern const LANES, ROWS, PEAKS, POINTS: u32;
extern var impulse: array<vec2f>;
extern fn signal(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn parameter(index: u32) -> f32;
extern fn powers(row: u32, index: u32) -> vec2f;

// A sample and its time. Of equal peaks, the earliest counts.
struct Peak {
  value: vec2f,
  time: u32,
}

var<workgroup> peaks: array<Peak, LANES>;
var<workgroup> highest: Peak;

fn higher(a: Peak, b: Peak) -> Peak {
  let takesB = power(b.value) > power(a.value) || (power(b.value) == power(a.value) && b.time < a.time);
  return Peak(select(a.value, b.value, takesB), select(a.time, b.time, takesB));
}

// The highest of the lanes' peaks, in two levels of up to 16.
fn overLanes(own: Peak, lane: u32) -> Peak {
  peaks[lane] = own;
  workgroupBarrier();
  var best = own;
  if (lane < 16u) {
    for (var other = lane + 16u; other < LANES; other += 16u) {
      best = higher(best, peaks[other]);
    }
    peaks[lane] = best;
  }
  workgroupBarrier();
  if (lane == 0u) {
    for (var other = 1u; other < 16u; other++) {
      best = higher(best, peaks[other]);
    }
    highest = best;
  }
  return workgroupUniformLoad(&highest);
}

fn run(row: u32, lane: u32) {
  if (row >= batch.frames * ROWS) {
    return;
  }
  var cancelled = Peak();
  for (var done = 0u; done <= PEAKS; done++) {
    var own = Peak();
    for (var time = lane; time < POINTS; time += LANES) {
      let value = signal(row, time) - multiply(cancelled.value, impulse[(time + POINTS - cancelled.time) % POINTS]);
      _ = keep(row, time, value, vec2f());
      own = higher(own, Peak(value, time));
    }
    let peak = overLanes(own, lane);
    let excess = 1.0 - parameter(0u) * sqrt(powers(row, 0u).y / power(peak.value));
    // Once the peak is under the level, no later round would change anything.
    if (excess <= 0.0) {
      return;
    }
    cancelled = Peak(peak.value * excess, peak.time);
  }
}
