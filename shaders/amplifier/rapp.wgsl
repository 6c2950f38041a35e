// Rapp's model, (1 + r^2p)^(−1/2p), with the larger term taken out so that no power overflows. The parameter is p.

fn gain(inputPower: f32) -> vec2f {
  let p = parameter(0u);
  let lesser = exp2(-p * abs(log2(max(inputPower, 1e-30))));
  return vec2f(inverseSqrt(max(inputPower, 1.0)) * pow(1.0 + lesser, -0.5 / p), 0.0);
}
