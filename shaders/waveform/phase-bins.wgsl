// The data, from the transform of phase.wgsl. Adding up steps D is a division: Θ[k] = (D[k] − D[0])/(1 − e^−jωk),
// so unwrapping needs no pass along the symbol. `factors` has that divisor and the deviation.

fn load(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index + 1u) - select(vec2f(), input(row, 0u), UNWRAP), factors[index]);
}
