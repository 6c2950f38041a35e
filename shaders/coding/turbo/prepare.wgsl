// Sorts a codeword's LLRs by decoder and step, with 0 for a punctured one. The tails follow the LENGTH data steps,
// and then steps that are known to send zeros, up to a whole window.

const CERTAIN = 1e30;
const MOST = 1e15;

fn stepOf(row: u32, step: u32, decoder: u32, origin: u32) -> vec2f {
  let tail = SENT * LENGTH + 2u * (MEMORY * decoder + min(step - LENGTH, MEMORY - 1u));
  let systematic = llr(row, select(tail, SENT * origin, step < LENGTH));
  let parity = llr(row, select(tail + 1u, SENT * step + 1u + (SENT - 2u) * decoder, step < LENGTH));
  let punctured = SENT == 2u && step < LENGTH && step % 2u != decoder;
  let received = clamp(vec2f(systematic, select(parity, 0.0, punctured)), vec2f(-MOST), vec2f(MOST));
  return select(received, vec2f(CERTAIN), step >= LENGTH + MEMORY);
}

// An invocation takes four steps.
fn visit(row: u32, quad: u32) {
  let places = origins[quad];
  var upper: array<vec2f, 4>;
  var lower: array<vec2f, 4>;
  @unroll for (var i = 0u; i < 4u; i++) {
    let step = 4u * quad + i;
    upper[i] = stepOf(row, step, 0u, step);
    lower[i] = stepOf(row, step, 1u, places[i]);
    upperBeliefs[beliefAddress(row, step)] = upper[i].x;
    if (step >= LENGTH) {
      lowerBeliefs[beliefAddress(row, step)] = lower[i].x;
    }
  }
  @unroll for (var part = 0u; part < 2u; part++) {
    let at = address(row, part * (STEPS / 4u) + quad, STEPS / 2u);
    upperChannel[at] = vec4f(upper[0][part], upper[1][part], upper[2][part], upper[3][part]);
    lowerChannel[at] = vec4f(lower[0][part], lower[1][part], lower[2][part], lower[3][part]);
  }
}
