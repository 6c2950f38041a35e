// The CCDF job in C with FFTW: random bits, square QAM, a zero-padded IFFT, the PAPR, a histogram.
// usage: ccdf SUBCARRIERS POINTS BITS_PER_SYMBOL SECONDS
// Prints the symbols a second over all cores, and the median PAPR as proof of the work.
#include "common.h"
#include <fftw3.h>
#include <math.h>
#include <string.h>

static int subcarriers, points, bits_per_symbol;
static double seconds;
static fftwf_plan plan;
static fftwf_complex constellation[1024];

static void fill(fftwf_complex *spectrum, uint64_t *random) {
  const int per_draw = 64 / bits_per_symbol;
  const uint64_t mask = (1u << bits_per_symbol) - 1;
  for (int first = 0; first < subcarriers; first += per_draw) {
    uint64_t bits = next_random(random);
    int end = first + per_draw < subcarriers ? first + per_draw : subcarriers;
    for (int k = first; k < end; k++, bits >>= bits_per_symbol)
      memcpy(spectrum[k], constellation[bits & mask], sizeof(fftwf_complex));
  }
}

static float papr(const fftwf_complex *signal) {
  float peak = 0, sum = 0;
  for (int n = 0; n < points; n++) {
    float power = signal[n][0] * signal[n][0] + signal[n][1] * signal[n][1];
    peak = fmaxf(peak, power);
    sum += power;
  }
  return peak * points / sum;
}

static void *work(void *argument) {
  PaprJob *job = argument;
  fftwf_complex *spectrum = fftwf_alloc_complex(points), *signal = fftwf_alloc_complex(points);
  memset(spectrum, 0, points * sizeof(fftwf_complex));
  const int between_clocks = 1 + 262144 / points;
  for (double end = now() + seconds; now() < end; job->count += between_clocks)
    for (int i = 0; i < between_clocks; i++) {
      fill(spectrum, &job->random);
      fftwf_execute_dft(plan, spectrum, signal);
      job->histogram[(int)(1000 * log10f(papr(signal)) + 0.5f)]++;
    }
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  subcarriers = atoi(arguments[1]), points = atoi(arguments[2]), bits_per_symbol = atoi(arguments[3]);
  seconds = atof(arguments[4]);
  const int side = 1 << bits_per_symbol / 2;
  for (int label = 0; label < side * side; label++) {
    constellation[label][0] = 2 * (label / side) - side + 1;
    constellation[label][1] = 2 * (label % side) - side + 1;
  }
  plan = fftwf_plan_dft_1d(points, fftwf_alloc_complex(points), fftwf_alloc_complex(points), FFTW_BACKWARD, FFTW_MEASURE);
  report_papr(work);
}
