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

fn visit(row: u32, step: u32) {
  let at = address(row, step, STEPS + 1u);
  let upper = stepOf(row, step, 0u, step);
  let lower = stepOf(row, step, 1u, origins[step]);
  upperChannel[at] = upper;
  lowerChannel[at] = lower;
  upperBeliefs[at] = upper.x;
  if (step >= LENGTH) {
    lowerBeliefs[at] = lower.x;
  }
}
