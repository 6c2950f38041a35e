// libfec's 64-state soft Viterbi decoder alone, on frames that were encoded and made noisy beforehand.
// usage: viterbi FRAME_BITS EBN0_DB SECONDS
// Prints the information bits a second over all cores, and the BER as proof of the work.
#include "common.h"
#include <fec.h>
#include <math.h>

#define FRAMES 2048
#define TAIL 6

static int frame_bits;
static double seconds;

typedef struct {
  unsigned char *data, *symbols, *decoded;
  void *decoder;
  uint64_t frames;
} Job;

static double gaussian(uint64_t *random) {
  double u = ((next_random(random) >> 11) + 0.5) * 0x1p-53, v = (next_random(random) >> 11) * 0x1p-53;
  return sqrt(-2 * log(u)) * cos(2 * M_PI * v);
}

static void make_frames(Job *job, uint64_t random, double ebn0_db) {
  const int steps = frame_bits + TAIL;
  const double sigma = sqrt((double)steps / frame_bits / pow(10, ebn0_db / 10));
  job->data = calloc(FRAMES, frame_bits / 8), job->decoded = calloc(FRAMES, frame_bits / 8);
  job->symbols = malloc((size_t)FRAMES * 2 * steps);
  job->decoder = create_viterbi27(frame_bits);
  unsigned char *symbol = job->symbols;
  for (int frame = 0; frame < FRAMES; frame++)
    for (int step = 0, state = 0; step < steps; step++) {
      int bit = step < frame_bits ? next_random(&random) & 1 : 0;
      if (bit) job->data[(frame * frame_bits + step) / 8] |= 0x80 >> step % 8;
      state = (state << 1 | bit) & 0x7f;
      for (int j = 0; j < 2; j++) {
        double y = 2 * __builtin_parity(state & (j ? V27POLYB : V27POLYA)) - 1 + sigma * gaussian(&random);
        *symbol++ = fmin(255, fmax(0, 128 + 32 * y));
      }
    }
}

static void *work(void *argument) {
  Job *job = argument;
  for (double end = now() + seconds; now() < end || job->frames < FRAMES; job->frames++) {
    size_t frame = job->frames % FRAMES;
    init_viterbi27(job->decoder, 0);
    update_viterbi27_blk(job->decoder, job->symbols + frame * 2 * (frame_bits + TAIL), frame_bits + TAIL);
    chainback_viterbi27(job->decoder, job->decoded + frame * frame_bits / 8, frame_bits, 0);
  }
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  frame_bits = atoi(arguments[1]), seconds = atof(arguments[3]);
  const int cores = core_count();
  Job *jobs = calloc(cores, sizeof(Job));
  for (int i = 0; i < cores; i++) make_frames(jobs + i, (uint64_t)i << 48, atof(arguments[2]));
  double taken = run_threads(work, jobs, sizeof(Job), cores), frames = 0, errors = 0;
  for (int i = 0; i < cores; i++) {
    frames += jobs[i].frames;
    for (int at = 0; at < FRAMES * frame_bits / 8; at++) errors += __builtin_popcount(jobs[i].data[at] ^ jobs[i].decoded[at]);
  }
  printf("{\"rate\": %g, \"check\": %g}\n", frames * frame_bits / taken, errors / cores / FRAMES / frame_bits);
}
