// Successive cancellation with min-sum in float32, vectorised across frames. Subtrees that are all frozen or all unfrozen are
// decided whole. The decoder treats ones and zeros alike, so every frame is the word of zeros.
// Arguments: a 1 for each unfrozen place and a 0 for each frozen one, the data bits among them, Eb/N0 in dB, seconds.
#include "lanes.h"

enum { MOST = 1024 };
static int length, bits, places[MOST], unfrozen_before[MOST + 1];
static double ebn0_db, seconds;

static void make(DecoderJob *job) {
  const double variance = 0.5 * length / bits * pow(10, -ebn0_db / 10);
  for (int at = 0; at < GROUPS * length; at++)
    for (int lane = 0; lane < LANES; lane++) job->llrs[at][lane] = received(0, variance, &job->random);
}

static inline int unfrozen(int first, int size) { return unfrozen_before[first + size] - unfrozen_before[first]; }

// Leaves the subtree's codeword in `sums`, as sign bits.
static void decode(const Floats *llrs, Floats *below, Words *sums, int first, int size) {
  if (unfrozen(first, size) % size == 0) {
    const int mask = unfrozen(first, size) ? INT32_MIN : 0;
    for (int i = 0; i < size; i++) sums[i] = (Words)llrs[i] & mask;
    return;
  }
  const int half = size / 2;
  for (int i = 0; i < half && unfrozen(first, half); i++) {
    const Words a = (Words)llrs[i], b = (Words)llrs[half + i];
    below[i] = (Floats)((Words)lesser((Floats)(a & INT32_MAX), (Floats)(b & INT32_MAX)) | ((a ^ b) & INT32_MIN));
  }
  decode(below, below + half, sums, first, half);
  for (int i = 0; i < half; i++) below[i] = llrs[half + i] + (Floats)((Words)llrs[i] ^ sums[i]);
  decode(below, below + half, sums + half, first + half, half);
  for (int i = 0; i < half; i++) sums[i] ^= sums[half + i];
}

static void *work(void *argument) {
  DecoderJob *job = argument;
  Floats *below = vectors(length);
  Words *sums = vectors(length);
  for (double end = now() + seconds; now() < end || job->groups < GROUPS; job->groups++) {
    decode(job->llrs + job->groups % GROUPS * length, below, sums, 0, length);
    for (int half = 1; half < length; half *= 2)
      for (int first = 0; first < length; first += 2 * half)
        for (int i = first; i < first + half; i++) sums[i] ^= sums[i + half];
    for (int i = 0; i < bits; i++) job->decided[job->groups % GROUPS * bits + i] = -(sums[places[i]] < 0);
  }
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  length = strlen(arguments[1]), bits = atoi(arguments[2]), ebn0_db = atof(arguments[3]), seconds = atof(arguments[4]);
  for (int i = 0; i < length; i++) {
    places[unfrozen_before[i]] = i;
    unfrozen_before[i + 1] = unfrozen_before[i] + (arguments[1][i] == '1');
  }
  report_decoder(make, work, bits, length);
}
