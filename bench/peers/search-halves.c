// Counts the BPSK words of an even length up to 40 whose PAR at 4× is under a threshold, by pairs of halves.
// A word passes only if the powers of its even and its odd digits add up to less than the limit at every time, which
// one vector comparison of bytes tells. Each half stands for its reversal too, which conjugates its signal.
// usage: search-halves LENGTH THRESHOLD_DB SECONDS
#include "common.h"
#include <math.h>
#include <string.h>

#define TIMES 48
typedef uint8_t Levels __attribute__((vector_size(16)));
typedef struct {
  Levels parts[TIMES / 16];
} Powers;
typedef struct {
  float re[TIMES], im[TIMES], power[TIMES];
  int images;
} Half;
typedef struct {
  int first, step;
  uint64_t count;
} Job;

static int digits, kept;
static float limit, turn_re[TIMES], turn_im[TIMES];
static Half *halves;
static Powers *powers;

// The signal of a half about its own centre. Times past a quarter of the symbol repeat time 0.
static void keep_half(uint32_t bits, int images, const float (*cosines)[TIMES], const float (*sines)[TIMES]) {
  Half half = {.images = images};
  for (int i = 0; i < digits; i++) {
    const float sign = bits >> i & 1 ? -1 : 1;
    for (int n = 0; n < TIMES; n++) half.re[n] += sign * cosines[i][n], half.im[n] += sign * sines[i][n];
  }
  for (int n = 0; n < TIMES; n++) {
    half.power[n] = half.re[n] * half.re[n] + half.im[n] * half.im[n];
    if (half.power[n] >= limit) return;
    powers[kept].parts[n / 16][n % 16] = 127 * half.power[n] / limit;
  }
  halves[kept++] = half;
}

static void find_halves(void) {
  float cosines[20][TIMES], sines[20][TIMES];
  for (int n = 0; n < TIMES; n++) {
    const double angle = n <= 2 * digits ? M_PI * n / (4 * digits) : 0;
    turn_re[n] = cos(angle), turn_im[n] = sin(angle);
    for (int i = 0; i < digits; i++) cosines[i][n] = cos(angle * (2 * i + 1 - digits)), sines[i][n] = sin(angle * (2 * i + 1 - digits));
  }
  kept = 0;
  for (uint32_t bits = 0; bits < 1u << (digits - 1); bits++) {
    uint32_t mirror = 0;
    for (int i = 0; i < digits; i++) mirror = mirror << 1 | ((bits >> i ^ bits) & 1);
    if (bits <= mirror) keep_half(bits, bits < mirror ? 2 : 1, cosines, sines);
  }
}

// How many of a pair's images pass, with each half as it is or reversed.
static int images_under(const Half *a, const Half *b) {
  float peaks[4] = {0};
  for (int n = 0; n < TIMES; n++) {
    const float both = a->power[n] + b->power[n], reals = a->re[n] * b->re[n], imaginaries = a->im[n] * b->im[n];
    const float first = a->im[n] * b->re[n], second = a->re[n] * b->im[n];
    const float alike = turn_re[n] * (reals + imaginaries), alike_across = turn_im[n] * (first - second);
    const float unlike = turn_re[n] * (reals - imaginaries), unlike_across = turn_im[n] * (first + second);
    peaks[0] = fmaxf(peaks[0], both + 2 * fabsf(alike + alike_across));
    peaks[1] = fmaxf(peaks[1], both + 2 * fabsf(unlike - unlike_across));
    peaks[2] = fmaxf(peaks[2], both + 2 * fabsf(unlike + unlike_across));
    peaks[3] = fmaxf(peaks[3], both + 2 * fabsf(alike - alike_across));
  }
  int count = 0;
  for (int i = 0; i < a->images; i++)
    for (int j = 0; j < b->images; j++) count += peaks[i + 2 * j] < limit;
  return count;
}

static void *work(void *argument) {
  Job *job = argument;
  uint64_t count = 0;
  for (int a = job->first; a < kept; a += job->step)
    for (int b = 0; b <= a; b++) {
      Levels sums = {0};
      for (int part = 0; part < TIMES / 16; part++) sums |= powers[a].parts[part] + powers[b].parts[part];
      uint64_t words[2];
      memcpy(words, &sums, sizeof words);
      // Each image is four words, by the halves' signs, and reversing a word swaps its halves.
      if (!((words[0] | words[1]) & 0x8080808080808080u)) count += (a == b ? 4 : 8) * images_under(halves + a, halves + b);
    }
  job->count = count;
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  digits = atoi(arguments[1]) / 2;
  limit = 2 * digits * pow(10, atof(arguments[2]) / 10);
  halves = malloc(sizeof(Half) << (digits - 1)), powers = aligned_alloc(16, sizeof(Powers) << (digits - 1));

  const int cores = core_count();
  Job jobs[cores];
  double start = now(), passes = 0;
  for (; now() - start < atof(arguments[3]); passes++) {
    find_halves();
    for (int i = 0; i < cores; i++) jobs[i] = (Job){i, cores};
    run_threads(work, jobs, sizeof(Job), cores);
  }
  for (int i = 1; i < cores; i++) jobs->count += jobs[i].count;
  printf("{\"rate\": %g, \"check\": %lu}\n", passes * pow(4, digits) / (now() - start), jobs->count);
}
