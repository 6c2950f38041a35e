// SS-CARI in plain C, with FFTW on each new candidate of each antenna: random QPSK, the search, a histogram.
// usage: ss-cari SUBCARRIERS POINTS SUBBLOCKS SECONDS
// Prints the pairs a second over all cores, and the median PAPR as proof of the work.
#include "common.h"
#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <string.h>

static int subcarriers, points, width;
static double seconds;
static fftwf_plan plan;

// All QPSK symbols have one mean power, so peaks alone decide.
static float larger_peak(fftwf_complex *spectra[2], fftwf_complex *signal) {
  float peak = 0;
  for (int antenna = 0; antenna < 2; antenna++) {
    fftwf_execute_dft(plan, spectra[antenna], signal);
    for (int n = 0; n < points; n++) peak = fmaxf(peak, crealf(signal[n]) * crealf(signal[n]) + cimagf(signal[n]) * cimagf(signal[n]));
  }
  return peak;
}

// Bit 0 of a choice negates the subblock, and bit 1 swaps it. Doing so twice undoes it.
static void apply(fftwf_complex *spectra[2], int first, int choice) {
  const float sign = choice & 1 ? -1 : 1;
  for (int k = first; k < first + width; k++) {
    fftwf_complex a = spectra[choice >> 1][k], b = spectra[1 - (choice >> 1)][k];
    spectra[0][k] = sign * a, spectra[1][k] = sign * b;
  }
}

static void *work(void *argument) {
  PaprJob *job = argument;
  fftwf_complex *spectra[2] = {fftwf_alloc_complex(points), fftwf_alloc_complex(points)}, *signal = fftwf_alloc_complex(points);
  for (int antenna = 0; antenna < 2; antenna++) memset(spectra[antenna], 0, points * sizeof(fftwf_complex));
  for (double end = now() + seconds; now() < end; job->count++) {
    uint64_t bits = 0;
    for (int i = 0; i < 2 * subcarriers; i++, bits >>= 2) {
      if (i % 32 == 0) bits = next_random(&job->random);
      spectra[i & 1][i / 2] = CMPLXF(1 - 2 * (int)(bits & 1), 1 - (int)(bits & 2));
    }
    float least = larger_peak(spectra, signal);
    for (int first = 0; first < subcarriers; first += width) {
      int best = 0;
      for (int choice = 1; choice < 4; choice++) {
        apply(spectra, first, choice ^ (choice - 1));
        float peak = larger_peak(spectra, signal);
        if (peak < least) least = peak, best = choice;
      }
      apply(spectra, first, best ^ 3);
    }
    job->histogram[(int)(1000 * log10f(least / (2 * subcarriers)) + 0.5f)]++;
  }
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  subcarriers = atoi(arguments[1]), points = atoi(arguments[2]), width = subcarriers / atoi(arguments[3]);
  seconds = atof(arguments[4]);
  plan = fftwf_plan_dft_1d(points, fftwf_alloc_complex(points), fftwf_alloc_complex(points), FFTW_BACKWARD, FFTW_MEASURE);
  report_papr(work);
}
