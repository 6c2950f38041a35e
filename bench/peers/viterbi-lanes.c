// A soft Viterbi decoder of the (133, 171) code alone, in single precision and vectorised across frames.
// usage: viterbi-lanes FRAME_BITS EBN0_DB SECONDS
// A register has its newest bit highest, so that registers 2s and 2s + 1 lead into state s.
#include "lanes.h"

#define STATES 64
#define TAIL 6

static int frame_bits, steps;
static double ebn0_db, seconds;

static inline int label_of(int shift_register) {
  return __builtin_parity(shift_register & 0133) | __builtin_parity(shift_register & 0171) << 1;
}

static void make(DecoderJob *job) {
  const double variance = (double)steps / frame_bits / pow(10, ebn0_db / 10);
  for (int frame = 0; frame < GROUPS * LANES; frame++)
    for (int step = 0, shift_register = 0, group = frame / LANES, lane = frame % LANES; step < steps; step++) {
      const int bit = step < frame_bits ? job->data[group * frame_bits + step][lane] = next_random(&job->random) & 1 : 0;
      shift_register = shift_register >> 1 | bit << TAIL;
      for (int j = 0; j < 2; j++)
        job->llrs[(group * steps + step) * 2 + j][lane] = received(label_of(shift_register) >> j & 1, variance, &job->random);
    }
}

static void decode(const Floats *llrs, Words *survivors, Words *decided) {
  Floats metrics[2][STATES];
  for (int state = 0; state < STATES; state++) metrics[0][state] = (Floats){} + (state ? 1e30f : 0);
  for (int step = 0; step < steps; step++) {
    const Floats *restrict before = metrics[step & 1], a = llrs[2 * step], b = llrs[2 * step + 1];
    const Floats costs[4] = {-before[0], a - before[0], b - before[0], a + b - before[0]};
    Floats *restrict after = metrics[~step & 1];
    Words choices[2] = {};
#pragma GCC unroll 64
    for (int state = 0; state < STATES; state++) {
      const Floats even = before[2 * state % STATES] + costs[label_of(2 * state)];
      const Floats odd = before[2 * state % STATES + 1] + costs[label_of(2 * state + 1)];
      after[state] = lesser(even, odd);
      choices[state / 32] |= (odd < even) & (int32_t)(1u << state % 32);
    }
    survivors[2 * step] = choices[0], survivors[2 * step + 1] = choices[1];
  }
  Words state = {};
  for (int step = steps - 1; step >= 0; step--) {
    const Words upper = state >= 32, word = (survivors[2 * step + 1] & upper) | (survivors[2 * step] & ~upper);
    if (step < frame_bits) decided[step] = state >> 5;
    state = (2 * state + (word >> (state & 31) & 1)) & (STATES - 1);
  }
}

static void *work(void *argument) {
  DecoderJob *job = argument;
  Words *survivors = vectors(2 * steps);
  for (double end = now() + seconds; now() < end || job->groups < GROUPS; job->groups++)
    decode(job->llrs + job->groups % GROUPS * 2 * steps, survivors, job->decided + job->groups % GROUPS * frame_bits);
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  frame_bits = atoi(arguments[1]), steps = frame_bits + TAIL, ebn0_db = atof(arguments[2]), seconds = atof(arguments[3]);
  report_decoder(make, work, frame_bits, 2 * steps);
}
