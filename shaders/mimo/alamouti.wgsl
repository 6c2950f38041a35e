// An invocation takes one element of a pair through both slots to every receiver, and combines what arrives.
// Each antenna sends half the power. `batch.parameter` is N0.

fn visit(pair: u32, index: u32) {
  let mirror = select(index, (LENGTH - index) % LENGTH, IN_TIME);
  let first = array(sent(4u * pair, index), sent(4u * pair + 1u, index));
  let second = array(sent(4u * pair + 2u, mirror), sent(4u * pair + 3u, mirror));
  let deviation = sqrt(batch.parameter * NOISE_GAIN);

  var estimates = array(vec2f(), vec2f());
  var total = 0.0;
  @rolled for (var receiver = 0u; receiver < RECEIVERS; receiver++) {
    let h1 = gain(pair, 2u * receiver, index);
    let h2 = gain(pair, 2u * receiver + 1u, index);
    let draw = 2u * (index * RECEIVERS + receiver);
    let y1 = (multiply(h1, first[0]) + multiply(h2, first[1])) * sqrt(0.5) + gaussian(pair, draw) * deviation;
    let y2 = (multiply(h1, second[0]) + multiply(h2, second[1])) * sqrt(0.5) + gaussian(pair, draw + 1u) * deviation;
    estimates[0] += multiply(conjugate(h1), y1) + multiply(h2, conjugate(y2));
    estimates[1] += multiply(conjugate(h2), y1) - multiply(h1, conjugate(y2));
    total += power(h1) + power(h2);
  }
  _ = keep(2u * pair, index, estimates[0] * (sqrt(2.0) / total), vec2f());
  _ = keep(2u * pair + 1u, index, estimates[1] * (sqrt(2.0) / total), vec2f());
}
