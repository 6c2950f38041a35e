// One layer of min-sum on the registers of subgroup.wgsl. Lane l has checks l, l + LANES, ... of the layer's Z.
//   COLUMNS: the DEGREE columns that it checks.
//   SHIFTS: how far each must be shifted from where the last layer left it.
//   SHIFTS_FROM_LAST: each column's shift from where an iteration leaves it.

extern const REGISTERS, DEGREE, COPIES, LANES, Z: u32;
extern const COLUMNS, SHIFTS, SHIFTS_FROM_LAST: array<u32>;
extern const FLOODING: bool;
extern alias Signs;
extern var beliefs: array<array<array<f32>>>;
extern fn window(first: f32, second: f32, offset: u32) -> f32;
extern fn minSum(llrs: array<f32, DEGREE>, correction: vec2f) -> array<f32, DEGREE>;
extern fn shiftedSigns(bits: u32, shift: u32) -> u32;

var<private> messages: array<array<f32, REGISTERS>, DEGREE>;

// Brings each bit to the lane and the register of its check.
fn align() {
  @unroll for (var copy = 0u; copy < COPIES; copy++) {
    @unroll for (var edge = 0u; edge < DEGREE; edge++) {
      let column = beliefs[copy][COLUMNS[edge]];
      @unroll for (var check = 0u; check < REGISTERS; check++) {
        const first = (LANES * check + SHIFTS[edge]) % Z;
        beliefs[copy][COLUMNS[edge]][check] = window(column[first / LANES], column[(first / LANES + 1u) % REGISTERS], first % LANES);
      }
    }
  }
}

fn updateChecks(check: u32, correction: vec2f) {
  var extrinsics: array<f32, DEGREE>;
  @unroll for (var edge = 0u; edge < DEGREE; edge++) {
    extrinsics[edge] = beliefs[0][COLUMNS[edge]][check] - messages[edge][check];
  }
  let latest = minSum(extrinsics, correction);
  @unroll for (var edge = 0u; edge < DEGREE; edge++) {
    let belief = &beliefs[COPIES - 1u][COLUMNS[edge]][check];
    *belief = select(extrinsics[edge] + latest[edge], *belief + (latest[edge] - messages[edge][check]), FLOODING);
    messages[edge][check] = latest[edge];
  }
}

fn update(correction: vec2f) {
  align();
  @unroll for (var check = 0u; check < REGISTERS; check++) {
    updateChecks(check, correction);
  }
}

// A bit for each of the lane's checks, which is 1 if it fails. Bits past REGISTERS are arbitrary.
fn syndrome(signs: Signs) -> u32 {
  var bits = 0u;
  @unroll for (var edge = 0u; edge < DEGREE; edge++) {
    bits ^= shiftedSigns(signs[COLUMNS[edge]], SHIFTS_FROM_LAST[edge]);
  }
  return bits;
}
