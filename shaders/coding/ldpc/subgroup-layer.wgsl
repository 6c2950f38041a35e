// One layer of min-sum on the registers of subgroup.wgsl. Lane l has checks l, l + LANES, ... of the layer's Z.
// Expects: COLUMNS, the DEGREE columns that it checks; SHIFTS, how far each must be shifted from where the last layer left it;
//   SHIFTS_FROM_LAST, the same from where an iteration leaves it; FLOODING; COPIES; OFFSET, whether min-sum has one; MOST_MESSAGE.
// Also expects the variables beliefs, signs; the functions shiftedSigns, window; the constants Z, LANES, REGISTERS.

const SIGN = 0x80000000u;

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

// `correction` is min-sum's scaling and offset. Magnitudes are compared as words, which order as they do and have no NaN to mind.
fn update(correction: vec2f) {
  align();
  @unroll for (var check = 0u; check < REGISTERS; check++) {
    var extrinsics: array<u32, DEGREE>;
    var leastBefore: array<u32, DEGREE>;
    var least = bitcast<u32>(MOST_MESSAGE);
    var parity = 0u;
    @unroll for (var edge = 0u; edge < DEGREE; edge++) {
      extrinsics[edge] = bitcast<u32>(beliefs[0][COLUMNS[edge]][check] - messages[edge][check]);
      leastBefore[edge] = least;
      least = min(least, extrinsics[edge] & ~SIGN);
      parity ^= extrinsics[edge];
    }
    let factor = bitcast<u32>(select(correction.x, 1.0, OFFSET)) | (parity & SIGN);
    var leastAfter = bitcast<u32>(MOST_MESSAGE);
    @unroll for (var back = 0u; back < DEGREE; back++) {
      const edge = DEGREE - 1u - back;
      let others = bitcast<f32>(min(leastBefore[edge], leastAfter));
      let magnitude = select(others, max(others * correction.x - correction.y, 0.0), OFFSET);
      let message = magnitude * bitcast<f32>(factor ^ (extrinsics[edge] & SIGN));
      let flooded = beliefs[COPIES - 1u][COLUMNS[edge]][check] + (message - messages[edge][check]);
      beliefs[COPIES - 1u][COLUMNS[edge]][check] = select(bitcast<f32>(extrinsics[edge]) + message, flooded, FLOODING);
      messages[edge][check] = message;
      leastAfter = min(leastAfter, extrinsics[edge] & ~SIGN);
    }
  }
}

// A bit for each of the lane's checks, which is 1 if it fails.
fn syndrome() -> u32 {
  var bits = 0u;
  @unroll for (var edge = 0u; edge < DEGREE; edge++) {
    bits ^= shiftedSigns(signs[COLUMNS[edge]], SHIFTS_FROM_LAST[edge]);
  }
  return bits;
}
