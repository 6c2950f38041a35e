// As inputs.wgsl, for a CPU. There a load is long code, slow to compile and to fetch, so one PAGE of loads
// runs in a loop. Registers take no varying index, but a branch for each page does as well.

var<private> inputs: array<vec2f, PAGES * PAGE>;

fn gather(row: u32, column: u32) {
  for (var page = 0u; page < PAGES; page++) {
    var loaded: array<vec2f, PAGE>;
    @unroll for (var i = 0u; i < PAGE; i++) {
      let index = column + (page * PAGE + i) * COLUMNS;
      loaded[i] = select(vec2f(), load(row, min(index, COUNT - 1u)), index < COUNT);
    }
    @unroll for (var place = 0u; place < PAGES; place++) {
      // With no arithmetic in it, the compiler would turn the branch into selects, which all pages would pay for.
      if (page == place) {
        @unroll for (var i = 0u; i < PAGE; i++) {
          inputs[place * PAGE + i] = twist(place * PAGE + i, loaded[i]);
        }
      }
    }
  }
}
