// SLM, PTS, and clipping and filtering on QPSK at 4×, in C with FFTW, with Crestlab's default options.
// usage: methods METHOD SUBCARRIERS SECONDS, where METHOD is 0 for SLM, 1 for PTS and 2 for clipping.
// Prints the symbols a second over all cores, and the median PAPR as proof of the work.
#include "common.h"
#include <fftw3.h>
#include <math.h>
#include <string.h>

#define CANDIDATES 8
#define SUBBLOCKS 4
#define FILTER_PASSES 4
#define CLIPPING_DB 5

typedef struct {
  float re, im;
} Value;

static const Value QUARTER_TURNS[4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
static int method, subcarriers, points;
static double seconds;
static fftwf_plan to_time, to_frequency;
static Value *patterns;

static inline Value times(Value a, Value b) { return (Value){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
static inline float power_of(Value a) { return a.re * a.re + a.im * a.im; }
static Value *zeros(int count) { return memset(fftwf_malloc(count * sizeof(Value)), 0, count * sizeof(Value)); }
static void transform(fftwf_plan plan, Value *from, Value *to) {
  fftwf_execute_dft(plan, (fftwf_complex *)from, (fftwf_complex *)to);
}

static void fill(Value *values, int count, uint64_t *random) {
  for (int first = 0; first < count; first += 32) {
    uint64_t bits = next_random(random);
    for (int k = first; k < first + 32 && k < count; k++, bits >>= 2) values[k] = QUARTER_TURNS[bits & 3];
  }
}

static float peak_of(const Value *signal) {
  float peak = 0;
  for (int n = 0; n < points; n++) peak = fmaxf(peak, power_of(signal[n]));
  return peak;
}

static float energy_of(const Value *spectrum) {
  float energy = 0;
  for (int k = 0; k < subcarriers; k++) energy += power_of(spectrum[k]);
  return energy;
}

// Each method gives the PAPR. `spectrum` has zeros past the subcarriers, and `signals` has room for SUBBLOCKS + 1 signals.
static float selected_mapping(const Value *data, Value *spectrum, Value *signals) {
  float lowest = 1e30f;
  for (int candidate = 0; candidate < CANDIDATES; candidate++) {
    if (candidate == 0) memcpy(spectrum, data, subcarriers * sizeof(Value));
    else
      for (int k = 0; k < subcarriers; k++) spectrum[k] = times(data[k], patterns[candidate * subcarriers + k]);
    transform(to_time, spectrum, signals);
    lowest = fminf(lowest, peak_of(signals));
  }
  return lowest / subcarriers;
}

// With h the sum of the first three subblocks and x the last, |h + j^q·x|² = |h|² + |x|² ± 2·Re or Im of h·x*.
static float partial_sequences(const Value *data, Value *spectrum, Value *signals) {
  for (int subblock = 0; subblock < SUBBLOCKS; subblock++) {
    const int width = subcarriers / SUBBLOCKS;
    memset(spectrum, 0, subcarriers * sizeof(Value));
    memcpy(spectrum + subblock * width, data + subblock * width, width * sizeof(Value));
    transform(to_time, spectrum, signals + SUBBLOCKS * points);
    // Real and imaginary parts go apart, so that the loop below needs no shuffles.
    float *re = (float *)(signals + subblock * points), *im = re + points;
    for (int n = 0; n < points; n++) re[n] = signals[SUBBLOCKS * points + n].re, im[n] = signals[SUBBLOCKS * points + n].im;
  }
  const float *parts = (const float *)signals;
#define PART(subblock) ((Value){parts[2 * (subblock) * points + n], parts[(2 * (subblock) + 1) * points + n]})
  float lowest = 1e30f;
  for (int turns = 0; turns < 16; turns++) {
    const Value second = QUARTER_TURNS[turns % 4], third = QUARTER_TURNS[turns / 4];
    float east = 0, west = 0, north = 0, south = 0;
    for (int n = 0; n < points; n++) {
      const Value a = PART(0), b = times(PART(1), second), c = times(PART(2), third), x = PART(3);
      const Value h = {a.re + b.re + c.re, a.im + b.im + c.im};
      const float both = power_of(h) + power_of(x);
      const float along = 2 * (h.re * x.re + h.im * x.im), across = 2 * (h.im * x.re - h.re * x.im);
      east = fmaxf(east, both + along), west = fmaxf(west, both - along);
      north = fmaxf(north, both + across), south = fmaxf(south, both - across);
    }
    lowest = fminf(lowest, fminf(fminf(east, west), fminf(north, south)));
  }
  return lowest / subcarriers;
}

static float clip_and_filter(const Value *data, Value *spectrum, Value *signals) {
  memcpy(spectrum, data, subcarriers * sizeof(Value));
  transform(to_time, spectrum, signals);
  for (int pass = 0; pass < FILTER_PASSES; pass++) {
    const float ceiling = powf(10, CLIPPING_DB / 10.0f) * energy_of(spectrum);
    for (int n = 0; n < points; n++) {
      const float gain = sqrtf(ceiling / fmaxf(ceiling, power_of(signals[n]))) / points;
      signals[n].re *= gain, signals[n].im *= gain;
    }
    transform(to_frequency, signals, signals + points);
    memcpy(spectrum, signals + points, subcarriers * sizeof(Value));
    transform(to_time, spectrum, signals);
  }
  return peak_of(signals) / energy_of(spectrum);
}

static void *work(void *argument) {
  float (*const methods[])(const Value *, Value *, Value *) = {selected_mapping, partial_sequences, clip_and_filter};
  PaprJob *job = argument;
  Value *data = zeros(subcarriers), *spectrum = zeros(points), *signals = zeros((SUBBLOCKS + 1) * points);
  for (double end = now() + seconds; now() < end; job->count++) {
    fill(data, subcarriers, &job->random);
    job->histogram[(int)(1000 * log10f(methods[method](data, spectrum, signals)) + 0.5f)]++;
  }
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  method = atoi(arguments[1]), subcarriers = atoi(arguments[2]), points = 4 * subcarriers, seconds = atof(arguments[3]);
  uint64_t random = 1;
  fill(patterns = zeros(CANDIDATES * subcarriers), CANDIDATES * subcarriers, &random);
  fftwf_complex *from = (fftwf_complex *)zeros(points), *to = (fftwf_complex *)zeros(points);
  to_time = fftwf_plan_dft_1d(points, from, to, FFTW_BACKWARD, FFTW_MEASURE);
  to_frequency = fftwf_plan_dft_1d(points, from, to, FFTW_FORWARD, FFTW_MEASURE);
  report_papr(work);
}
