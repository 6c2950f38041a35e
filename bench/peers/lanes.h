// What the decoders that are vectorised across frames share. A vector has one value of each of LANES frames.
#pragma once
#include "common.h"
#include <math.h>
#include <string.h>

#ifdef __AVX512F__
#define LANES 16
#else
#define LANES 8
#endif
// The frames that each core makes beforehand, and then decodes again and again.
#define GROUPS (1024 / LANES)

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Words __attribute__((vector_size(4 * LANES)));

static inline Floats lesser(Floats a, Floats b) {
  for (int lane = 0; lane < LANES; lane++) a[lane] = a[lane] < b[lane] ? a[lane] : b[lane];
  return a;
}

static inline void *vectors(size_t count) { return memset(aligned_alloc(64, count * 64), 0, count * 64); }

// The LLR, ln P(0)/P(1), of a bit that was sent by BPSK through noise of a variance.
static inline float received(int bit, double variance, uint64_t *random) {
  double u = ((next_random(random) >> 11) + 0.5) * 0x1p-53, v = (next_random(random) >> 11) * 0x1p-53;
  return 2 * (1 - 2 * bit + sqrt(-2 * variance * log(u)) * cos(2 * M_PI * v)) / variance;
}

typedef struct {
  uint64_t random, groups;
  // [group][bit] and [group][coded bit]
  Words *data, *decided;
  Floats *llrs;
} DecoderJob;

// Makes each core's frames and runs `work` on them. Prints the information bits a second, and the BER as proof of the work.
static inline void report_decoder(void (*make)(DecoderJob *), void *(*work)(void *), int frame_bits, int coded_bits) {
  const int cores = core_count();
  DecoderJob *jobs = calloc(cores, sizeof(DecoderJob));
  for (int i = 0; i < cores; i++) {
    jobs[i] = (DecoderJob){(uint64_t)i << 48, 0, vectors(GROUPS * frame_bits), vectors(GROUPS * frame_bits), vectors(GROUPS * coded_bits)};
    make(jobs + i);
  }
  double taken = run_threads(work, jobs, sizeof(DecoderJob), cores), groups = 0, errors = 0;
  for (int i = 0; i < cores; i++) {
    groups += jobs[i].groups;
    for (int at = 0; at < GROUPS * frame_bits; at++)
      for (int lane = 0; lane < LANES; lane++) errors += jobs[i].data[at][lane] != jobs[i].decided[at][lane];
  }
  printf("{\"rate\": %g, \"check\": %g}\n", groups * LANES * frame_bits / taken, errors / cores / GROUPS / LANES / frame_bits);
}
