// Counts the BPSK words of a length up to 31 whose PAR at 4× is under a threshold. Words follow a Gray code, so each
// differs from the last in one digit, and the samples, which stay in vector registers, take one addition each.
// The envelope of a real word is symmetric, so half of the samples do.
// usage: search LENGTH THRESHOLD_DB SECONDS
#include "common.h"
#include <math.h>

#define SAMPLES 64
#define RESTART_BITS 10 // The samples are summed afresh every 2^10 words, before rounding builds up.

static int length;
static float limit;
// What digit k adds to the samples when it turns from −1 to +1, and from +1 to −1.
static float step_re[32][2][SAMPLES] __attribute__((aligned(64))), step_im[32][2][SAMPLES] __attribute__((aligned(64)));

typedef struct {
  uint64_t first, end, count;
} Job;

__attribute__((target("prefer-vector-width=512"))) static void *work(void *argument) {
  Job *job = argument;
  uint64_t count = 0;
  for (uint64_t start = job->first; start < job->end; start += 1 << RESTART_BITS) {
    float re[SAMPLES] = {0}, im[SAMPLES] = {0};
    uint64_t word = start ^ start >> 1;
    for (int k = 0; k < length; k++) {
      for (int n = 0; n < SAMPLES; n++) re[n] += step_re[k][word >> k & 1][n] / 2, im[n] += step_im[k][word >> k & 1][n] / 2;
    }
    for (uint64_t index = start + 1; index <= start + (1 << RESTART_BITS); index++) {
      int k = __builtin_ctzll(index);
      word ^= 1ull << k;
      const float *add_re = step_re[k][word >> k & 1], *add_im = step_im[k][word >> k & 1];
      float peak = 0;
      for (int n = 0; n < SAMPLES; n++) {
        peak = fmaxf(peak, re[n] * re[n] + im[n] * im[n]);
        re[n] += add_re[n];
        im[n] += add_im[n];
      }
      count += peak < limit;
    }
  }
  job->count = count;
  return NULL;
}

int main(int count, char **words) {
  length = atoi(words[1]);
  limit = length * pow(10, atof(words[2]) / 10);
  for (int k = 0; k < length; k++) {
    for (int n = 0; n <= 2 * length; n++) {
      step_re[k][1][n] = -(step_re[k][0][n] = 2 * cos(M_PI * k * n / (2 * length)));
      step_im[k][1][n] = -(step_im[k][0][n] = 2 * sin(M_PI * k * n / (2 * length)));
    }
  }
  const int cores = core_count();
  const uint64_t runs = 1ull << (length - RESTART_BITS);
  Job jobs[cores];
  for (int i = 0; i < cores; i++) jobs[i] = (Job){runs * i / cores << RESTART_BITS, runs * (i + 1) / cores << RESTART_BITS};
  double taken = 0, passes = 0;
  for (; taken < atof(words[3]); passes++) taken += run_threads(work, jobs, sizeof(Job), cores);
  for (int i = 1; i < cores; i++) jobs->count += jobs[i].count;
  printf("{\"rate\": %g, \"check\": %lu}\n", passes * (1ull << length) / taken, jobs->count);
}
