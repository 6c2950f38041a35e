// Sorts a codeword's LLRs by decoder and step, with 0 for a punctured one. The tails follow the LENGTH data steps,
// and then steps that are known to send zeros, up to a whole window. An invocation takes four steps.

extern const SENT, LENGTH, MEMORY, STEPS: u32;
extern var priors: array<f32>;
extern var systematics, parities: array<vec4f>;
extern fn llr(row: u32, index: u32) -> f32;
extern fn priorAddress(row: u32, decoder: u32, step: u32) -> u32;
extern fn address(row: u32, index: u32, length: u32) -> u32;
extern fn parityAddress(row: u32, decoder: u32, vector: u32) -> u32;

const CERTAIN = 1e30;
const MOST = 1e15;

// The systematic and the parity LLR. For the lower decoder the first has a meaning only past the data.
fn stepOf(row: u32, step: u32, decoder: u32) -> vec2f {
  let tail = SENT * LENGTH + 2u * (MEMORY * decoder + min(step - LENGTH, MEMORY - 1u));
  let systematic = llr(row, select(tail, SENT * step, step < LENGTH));
  let parity = llr(row, select(tail + 1u, SENT * step + 1u + (SENT - 2u) * decoder, step < LENGTH));
  let punctured = SENT == 2u && step < LENGTH && step % 2u != decoder;
  let received = clamp(vec2f(systematic, select(parity, 0.0, punctured)), vec2f(-MOST), vec2f(MOST));
  return select(received, vec2f(CERTAIN), step >= LENGTH + MEMORY);
}

fn visit(row: u32, vector: u32) {
  var four: array<vec4f, 3>;
  @unroll for (var i = 0u; i < 4u; i++) {
    let step = 4u * vector + i;
    let upper = stepOf(row, step, 0u);
    four[0][i] = upper.x;
    four[1][i] = upper.y;
    four[2][i] = stepOf(row, step, 1u).y;
    priors[priorAddress(row, 0u, step)] = 0.0;
    if (step >= LENGTH) {
      priors[priorAddress(row, 1u, step)] = stepOf(row, step, 1u).x;
    }
  }
  systematics[address(row, vector, STEPS / 4u)] = four[0];
  parities[parityAddress(row, 0u, vector)] = four[1];
  parities[parityAddress(row, 1u, vector)] = four[2];
}
