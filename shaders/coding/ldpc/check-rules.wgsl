// The ways in which one check of base-row.wgsl works out its messages, and keeps them in registers. Each gives a message for
// each of its DEGREE edges, and last that for its leaf, if it HAS_LEAF.
//   correction: min-sum's scaling and offset, with HAS_OFFSET.
//   Check, emptyCheck, withBit and messageTo: from check-node.wgsl.
//   tags: this check's tag is TAG_BITS bits of word TAG_WORD, from TAG_SHIFT on.

extern const DEGREE, TAG_WORD, TAG_SHIFT, TAG_BITS: u32;
extern const HAS_LEAF, HAS_OFFSET: bool;
extern const MOST_MESSAGE: f32;
extern var correction: vec2f;
extern var tags: array<u32>;
extern fn emptyCheck() -> Check;
extern fn withBit(check: Check, bit: u32, llr: f32) -> Check;
extern fn messageTo(check: Check, bit: u32, llr: f32, correction: vec2f) -> f32;

alias Edges = array<f32, DEGREE>;
alias Messages = array<f32, DEGREE + 1u>;

// A register for each message.
var<private> kept: Edges;

fn keptMessages() -> Edges {
  return kept;
}

fn keep(messages: Messages) -> Messages {
  @unroll for (var j = 0u; j < DEGREE; j++) {
    kept[j] = messages[j];
  }
  return messages;
}

fn sumProduct(extrinsics: Edges, leaf: f32) -> Messages {
  var check = emptyCheck();
  @unroll for (var j = 0u; j < DEGREE; j++) {
    check = withBit(check, j, extrinsics[j]);
  }
  if (HAS_LEAF) {
    check = withBit(check, DEGREE, leaf);
  }
  var messages: Messages;
  @unroll for (var j = 0u; j < DEGREE; j++) {
    messages[j] = messageTo(check, j, extrinsics[j], vec2f());
  }
  messages[DEGREE] = messageTo(check, DEGREE, leaf, vec2f());
  return keep(messages);
}

// The result's highest bit is the parity of the signs of all inputs.
fn signsOf(extrinsics: Edges, leaf: f32) -> u32 {
  var signs = select(0u, bitcast<u32>(leaf), HAS_LEAF);
  @unroll for (var j = 0u; j < DEGREE; j++) {
    signs ^= bitcast<u32>(extrinsics[j]);
  }
  return signs;
}

fn corrected(magnitude: f32, signs: u32) -> f32 {
  if (HAS_OFFSET) {
    return flipped(max(magnitude * correction.x - correction.y, 0.0), signs);
  }
  return magnitude * flipped(correction.x, signs);
}

fn boundOf(leaf: f32) -> f32 {
  return select(MOST_MESSAGE, min(abs(leaf), MOST_MESSAGE), HAS_LEAF);
}

// An edge's message is the lesser of the prefix minimum and the suffix minimum of the magnitudes.
fn minSum(extrinsics: Edges, leaf: f32) -> Messages {
  let signs = signsOf(extrinsics, leaf);
  var before: Edges;
  before[0] = boundOf(leaf);
  @unroll for (var j = 1u; j < DEGREE; j++) {
    before[j] = min(before[j - 1u], abs(extrinsics[j - 1u]));
  }
  var messages: Messages;
  var after = 0.0;
  @unroll for (var back = 0u; back < DEGREE; back++) {
    const j = DEGREE - 1u - back;
    messages[j] = flipped(corrected(select(min(before[j], after), before[j], back == 0u), signs), bitcast<u32>(extrinsics[j]));
    after = select(min(after, abs(extrinsics[j])), abs(extrinsics[j]), back == 0u);
  }
  messages[DEGREE] = flipped(corrected(min(after, MOST_MESSAGE), signs), bitcast<u32>(leaf));
  return keep(messages);
}

// Min-sum sends only two magnitudes, so two registers and a tag hold all messages exactly. The tag has the sign of each
// edge's input, and above those the edge whose input was the weakest.
var<private> minima: vec2f;

fn expanded(tag: u32) -> Edges {
  var messages: Edges;
  @unroll for (var j = 0u; j < DEGREE; j++) {
    messages[j] = flipped(select(minima.x, minima.y, tag >> DEGREE == j), tag << (32u - DEGREE + j));
  }
  return messages;
}

fn messagesFromMinima() -> Edges {
  return expanded(extractBits(tags[TAG_WORD], TAG_SHIFT, TAG_BITS));
}

fn minSumAsMinima(extrinsics: Edges, leaf: f32) -> Messages {
  var least = vec2f(MOST_MESSAGE);
  var weakest = 0u;
  var tag = 0u;
  @unroll for (var j = 0u; j < DEGREE; j++) {
    let magnitude = abs(extrinsics[j]);
    weakest = select(weakest, j, magnitude < least.x);
    least = vec2f(min(least.x, magnitude), min(least.y, max(least.x, magnitude)));
    tag = (tag << 1u) | (bitcast<u32>(extrinsics[j]) >> 31u);
  }
  tag |= weakest << DEGREE;
  tags[TAG_WORD] = insertBits(tags[TAG_WORD], tag, TAG_SHIFT, TAG_BITS);
  let signs = signsOf(extrinsics, leaf);
  minima = vec2f(corrected(min(least.x, boundOf(leaf)), signs), corrected(min(least.y, boundOf(leaf)), signs));

  var messages: Messages;
  @unroll for (var j = 0u; j < DEGREE; j++) {
    messages[j] = flipped(select(minima.x, minima.y, weakest == j), bitcast<u32>(extrinsics[j]));
  }
  messages[DEGREE] = flipped(corrected(least.x, signs), bitcast<u32>(leaf));
  return messages;
}
