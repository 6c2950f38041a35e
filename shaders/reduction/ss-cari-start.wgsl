// SS-CARI with the signals in a buffer: an invocation starts one pair. A state is (both energies, the subblock reached).

fn visit(pair: u32, column: u32) {
  states[pair] = vec4f(powers(2u * pair, 0u).y, powers(2u * pair + 1u, 0u).y, 0.0, 0.0) * f32(SUBCARRIERS);
}
