// Counts every word in a grid of PAR by PICR. Flags for the host the words whose cell f32 cannot tell, and those
// that may be on the Pareto front: `paretoBound` has for each column the least PICR known among words of lower columns of PAR.

extern const CELLS_PER_DB, PAR_SLACK, FIRST_PAR_EDGE, PICR_SLACK, FIRST_PICR_EDGE: f32;
extern const COLUMNS, ROWS, FIRST_CELL, SUFFIXES, FRAME_WORDS: u32;
extern alias PartialWord, Peaks;
extern var paretoBound;
extern fn flagSuffix(partial: PartialWord, suffix: u32);
extern fn count(counter: u32, amount: u32);
extern fn raisePicrs(peaks: ptr<function, Peaks>, partial: PartialWord, ceiling: f32) -> bool;
extern fn raisePars(peaks: ptr<function, Peaks>, partial: PartialWord, ceiling: f32) -> bool;

// The cell of a power. The outer cells also take what lies beyond.
fn cell(value: f32, firstEdge: f32, cells: u32) -> u32 {
  return u32(clamp(toDb(value) * CELLS_PER_DB - firstEdge, 0.0, f32(cells) - 0.5));
}

// The cells of the lowest and the highest power that a value may stand for. The factors cover the error of `log2`.
fn cellRange(value: f32, slack: f32, firstEdge: f32, cells: u32) -> vec2u {
  return vec2u(cell(0.999995 * value - slack, firstEdge, cells), cell(1.000005 * value + slack, firstEdge, cells));
}

fn countSuffix(partial: PartialWord, suffix: u32, peaks: vec2f) {
  let columns = cellRange(peaks.x, PAR_SLACK, FIRST_PAR_EDGE, COLUMNS);
  let rows = cellRange(peaks.y, PICR_SLACK, FIRST_PICR_EDGE, ROWS);
  if (columns.x != columns.y || rows.x != rows.y || peaks.y - PICR_SLACK <= paretoBound.leastPicr[columns.x / 4u][columns.x % 4u]) {
    flagSuffix(partial, suffix);
  } else {
    count(FIRST_CELL + rows.x * COLUMNS + columns.x, partial.weight);
  }
}

fn visit(partial: PartialWord) {
  var picrs: Peaks;
  var pars: Peaks;
  _ = raisePicrs(&picrs, partial, 0.0);
  _ = raisePars(&pars, partial, 0.0);

  // An index that is not a constant would put the arrays in a GPU's scratch memory. So each pass counts the first four
  // suffixes, and moves the others up.
  for (var first = 0u; first < min(SUFFIXES, FRAME_WORDS); first += 4u) {
    @unroll for (var i = 0u; i < 4u; i++) {
      if (i < FRAME_WORDS) {
        countSuffix(partial, first + i, vec2f(pars[i], picrs[i]));
      }
    }
    @unroll for (var suffix = 4u; suffix < SUFFIXES; suffix++) {
      pars[suffix - 4u] = pars[suffix];
      picrs[suffix - 4u] = picrs[suffix];
    }
  }
}
