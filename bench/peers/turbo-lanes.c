// A max-log-MAP decoder of LTE's turbo code at K = 1024 alone, in single precision and vectorised across frames.
// usage: turbo-lanes ITERATIONS EBN0_DB SECONDS
// A register has the newest feedback bit highest, so that register r leads from state r mod 8 to state r/2.
#include "lanes.h"

#define BITS 1024
#define STATES 8
#define STEPS (BITS + 3)
#define FEEDBACK 013
#define FORWARD 015

// A frame's LLRs lie as four runs of STEPS: each encoder's systematic bits, and its parities. Of the second encoder's
// systematic bits, only the tail is sent.
#define CODED (4 * STEPS)

static int iterations, permutation[BITS];
static double ebn0_db, seconds;

static void make(DecoderJob *job) {
  const double variance = (3.0 * BITS + 12) / BITS / 2 / pow(10, ebn0_db / 10);
  for (int frame = 0; frame < GROUPS * LANES; frame++) {
    const int lane = frame % LANES;
    Words *data = job->data + frame / LANES * BITS;
    for (int i = 0; i < BITS; i++) data[i][lane] = next_random(&job->random) & 1;
    for (int second = 0; second < 2; second++) {
      Floats *llrs = job->llrs + frame / LANES * CODED + 2 * second * STEPS;
      for (int step = 0, state = 0; step < STEPS; step++) {
        const int fed = __builtin_parity(state & FEEDBACK);
        const int bit = step < BITS ? data[second ? permutation[step] : step][lane] : fed;
        const int shift_register = (bit ^ fed) << 3 | state;
        if (!second || step >= BITS) llrs[step][lane] = received(bit, variance, &job->random);
        llrs[STEPS + step][lane] = received(__builtin_parity(shift_register & FORWARD), variance, &job->random);
        state = shift_register >> 1;
      }
    }
  }
}

static inline Floats along(Floats metric, int shift_register, Floats bit, Floats parity, Floats both) {
  const int one = __builtin_parity(shift_register & FEEDBACK), odd = __builtin_parity(shift_register & FORWARD);
  return one && odd ? metric + both : one ? metric + bit : odd ? metric + parity : metric;
}

// BCJR, from all that is known of each bit. It gives the extrinsic LLRs.
static void half(const Floats *restrict known, const Floats *restrict parities, Floats (*restrict alphas)[STATES], Floats *restrict extrinsic) {
  Floats betas[STATES];
  for (int state = 0; state < STATES; state++) alphas[0][state] = betas[state] = (Floats){} + (state ? 1e30f : 0);
  for (int step = 0; step < STEPS - 1; step++) {
    const Floats x = known[step], z = parities[step], both = x + z, *before = alphas[step];
#pragma GCC unroll 8
    for (int state = 0; state < STATES; state++)
      alphas[step + 1][state] =
          lesser(along(before[2 * state % STATES], 2 * state, x, z, both), along(before[2 * state % STATES + 1], 2 * state + 1, x, z, both));
  }
  for (int step = STEPS - 1; step >= 0; step--) {
    const Floats x = known[step], z = parities[step], both = x + z;
    Floats earlier[STATES], best[2] = {(Floats){} + 3e38f, (Floats){} + 3e38f};
#pragma GCC unroll 8
    for (int state = 0; state < STATES; state++) {
      const Floats low = along(betas[state / 2], state, x, z, both), high = along(betas[state / 2 + 4], state + STATES, x, z, both);
      const int bit = __builtin_parity(state & FEEDBACK);
      earlier[state] = lesser(low, high);
      best[bit] = lesser(best[bit], alphas[step][state] + low), best[!bit] = lesser(best[!bit], alphas[step][state] + high);
    }
#pragma GCC unroll 8
    for (int state = 0; state < STATES; state++) betas[state] = earlier[state];
    extrinsic[step] = best[1] - best[0] - x;
  }
}

static void *work(void *argument) {
  DecoderJob *job = argument;
  Floats(*alphas)[STATES] = vectors(STEPS * STATES), *first = vectors(STEPS), *second = vectors(STEPS), *extrinsic = vectors(STEPS);
  for (double end = now() + seconds; now() < end || job->groups < GROUPS; job->groups++) {
    const Floats *llrs = job->llrs + job->groups % GROUPS * CODED;
    memcpy(first, llrs, STEPS * sizeof(Floats)), memcpy(second + BITS, llrs + 2 * STEPS + BITS, 3 * sizeof(Floats));
    for (int iteration = 0; iteration < iterations; iteration++) {
      half(first, llrs + STEPS, alphas, extrinsic);
      for (int i = 0; i < BITS; i++) second[i] = llrs[permutation[i]] + extrinsic[permutation[i]];
      half(second, llrs + 3 * STEPS, alphas, extrinsic);
      for (int i = 0; i < BITS; i++) first[permutation[i]] = llrs[permutation[i]] + extrinsic[i];
    }
    for (int i = 0; i < BITS; i++) job->decided[job->groups % GROUPS * BITS + permutation[i]] = -(second[i] + extrinsic[i] < 0);
  }
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  iterations = atoi(arguments[1]), ebn0_db = atof(arguments[2]), seconds = atof(arguments[3]);
  // 3GPP TS 36.212, Table 5.1.3-3
  for (int i = 0; i < BITS; i++) permutation[i] = (31 * i + 64 * i * i) % BITS;
  report_decoder(make, work, BITS, CODED);
}
