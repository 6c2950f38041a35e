// Two LLRs of a bit as they are stored: in f32, or as two f16 in one word. Each is clipped well within its type's range.

extern const MOST_IN_F32, MOST_IN_F16: f32;

alias Wide = vec2f;
alias Narrow = u32;

fn packedWide(llrs: vec2f) -> Wide {
  return clamp(llrs, vec2f(-MOST_IN_F32), vec2f(MOST_IN_F32));
}

fn unpackedWide(cell: Wide) -> vec2f {
  return cell;
}

// A GPU may round either way as it packs, so the 13 bits that f16 lacks are rounded off first, half away from zero.
fn packedNarrow(llrs: vec2f) -> Narrow {
  let bits = bitcast<vec2u>(clamp(llrs, vec2f(-MOST_IN_F16), vec2f(MOST_IN_F16)));
  return pack2x16float(bitcast<vec2f>((bits + 0x1000u) & vec2u(0xffffe000u)));
}

fn unpackedNarrow(cell: Narrow) -> vec2f {
  return unpack2x16float(cell);
}
