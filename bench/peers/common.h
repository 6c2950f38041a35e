// What the C peers share: a fast generator, a clock, and a way to run one job on every core.
#pragma once
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

// SplitMix64 (Steele, Lea and Flood, 2014): much cheaper than the Threefry that Crestlab pays for.
static inline uint64_t next_random(uint64_t *state) {
  uint64_t z = (*state += 0x9e3779b97f4a7c15u);
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9u;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebu;
  return z ^ (z >> 31);
}

static inline double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static inline int core_count(void) { return sysconf(_SC_NPROCESSORS_ONLN); }

// Runs `work` on each of `count` jobs of `size` bytes, a thread a job. Returns the seconds taken.
static inline double run_threads(void *(*work)(void *), void *jobs, size_t size, int count) {
  pthread_t threads[count];
  double start = now();
  for (int i = 0; i < count; i++) pthread_create(&threads[i], NULL, work, (char *)jobs + i * size);
  for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
  return now() - start;
}

// PAPR histograms have bins of 0.01 dB, centred on 0, 0.01, ...
#define PAPR_BINS 6000

static inline double median_db(const uint64_t *histogram, uint64_t total) {
  uint64_t seen = 0;
  int bin = 0;
  while ((seen += histogram[bin]) < total / 2) bin++;
  return bin / 100.0;
}

typedef struct {
  uint64_t random, count, histogram[PAPR_BINS];
} PaprJob;

// Runs `work` on a PaprJob for each core, and prints their rate and their median PAPR.
static inline void report_papr(void *(*work)(void *)) {
  const int cores = core_count();
  PaprJob *jobs = (PaprJob *)calloc(cores, sizeof(PaprJob));
  for (int i = 0; i < cores; i++) jobs[i].random = (uint64_t)i << 48;
  double taken = run_threads(work, jobs, sizeof(PaprJob), cores);
  for (int i = 1; i < cores; i++) {
    jobs->count += jobs[i].count;
    for (int bin = 0; bin < PAPR_BINS; bin++) jobs->histogram[bin] += jobs[i].histogram[bin];
  }
  printf("{\"rate\": %g, \"check\": %g}\n", jobs->count / taken, median_db(jobs->histogram, jobs->count));
}
