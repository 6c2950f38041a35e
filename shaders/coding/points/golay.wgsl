// Davis and Jedwab's Golay sequences, with M variables and digits of H bits. Variable 0 is the highest bit of a position.

extern const M, H: u32;

alias Path = array<u32, M>;

// A coset's number chooses the two ends of its path, and then each of the other variables in turn.
fn pathOf(coset: u32) -> Path {
  const ENDS = M * (M - 1u) / 2u;
  var first = coset % ENDS;
  var last = 1u;
  for (; first >= last; last++) {
    first -= last;
  }
  var path: Path;
  path[0] = first;
  path[M - 1u] = last;
  var left = ((1u << M) - 1u) & ~((1u << first) | (1u << last));
  var rest = coset / ENDS;
  @unroll for (var k = 2u; k < M; k++) {
    var later = left;
    for (var skip = rest % (M - k); skip > 0u; skip--) {
      later &= later - 1u;
    }
    path[k - 1u] = firstTrailingBit(later);
    left &= ~(1u << path[k - 1u]);
    rest /= M - k;
  }
  return path;
}

fn variable(position: u32, k: u32) -> u32 {
  return (position >> (M - 1u - k)) & 1u;
}

fn quadratic(path: Path, position: u32) -> u32 {
  var terms = 0u;
  @unroll for (var k = 1u; k < M; k++) {
    terms += variable(position, path[k - 1u]) & variable(position, path[k]);
  }
  return terms << (H - 1u);
}
