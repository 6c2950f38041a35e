// The CCDF job on cuFFT: QPSK at 4x, bits to histogram, all on the GPU.
// The zeros are written once, and the batch that runs fastest is kept (small ones stay in the L2 cache).
// usage: ccdf-cufft SUBCARRIERS...   prints JSON.
#include <cstdio>
#include <cstdlib>
#include <cufft.h>

enum { BINS = 8192, BINS_PER_DB = 200 };
#define CHECK(call) do { if (call) { fprintf(stderr, "failed: %s\n", #call); exit(1); } } while (0)

__global__ void draw(float2 *x, int n, int size, int batch, unsigned long long first) {
  unsigned i = blockIdx.x * blockDim.x + threadIdx.x, row = i / n, k = i % n;
  if (row >= batch) return;
  unsigned long long z = ((first + row) * n + k + 1) * 0x9e3779b97f4a7c15ULL;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ULL;
  z = (z ^ z >> 27) * 0x94d049bb133111ebULL;
  x[(size_t)row * size + k] = make_float2(z >> 63 ? 1 : -1, z >> 62 & 1 ? 1 : -1);
}

// A warp takes up to 1024 samples of a row.
__global__ void peaks(const float4 *y, int pairs, int pieces, int batch, int *peak) {
  unsigned warp = (blockIdx.x * blockDim.x + threadIdx.x) / 32, row = warp / pieces, from = warp % pieces * 512;
  if (row >= batch) return;
  float most = 0;
  for (int k = from + threadIdx.x % 32; k < min(pairs, from + 512); k += 32) {
    float4 v = y[(size_t)row * pairs + k];
    most = fmaxf(most, fmaxf(v.x * v.x + v.y * v.y, v.z * v.z + v.w * v.w));
  }
  int bits = __reduce_max_sync(~0u, __float_as_int(most));
  if (threadIdx.x % 32 == 0) atomicMax(peak + row, bits);
}

__global__ void count(int *peak, int n, int batch, unsigned *histogram) {
  unsigned row = blockIdx.x * blockDim.x + threadIdx.x;
  if (row >= batch) return;
  atomicAdd(histogram + (int)fminf(BINS - 1, fmaxf(0, 10 * BINS_PER_DB * log10f(__int_as_float(peak[row]) / (2 * n)))), 1);
  peak[row] = 0;
}

int main(int argc, char **argv) {
  cudaEvent_t start, stop;
  cudaEventCreate(&start), cudaEventCreate(&stop);
  for (int a = 1; a < argc; a++) {
    int n = atoi(argv[a]), size = 4 * (n == 3276 ? 4096 : n), pieces = (size + 1023) / 1024;
    double best = 0, transformAlone = 0, level = 0;
    for (int mebibytes : {8, 16, 512}) {
      int batch = ((size_t)mebibytes << 17) / size, *peak;
      float2 *x, *y;
      unsigned *histogram;
      static unsigned counts[BINS];
      cufftHandle plan;
      CHECK(cudaMalloc(&x, 8ul * size * batch) || cudaMalloc(&y, 8ul * size * batch) || cudaMalloc(&peak, 4 * batch) || cudaMalloc(&histogram, sizeof counts));
      cudaMemset(x, 0, 8ul * size * batch), cudaMemset(peak, 0, 4 * batch), cudaMemset(histogram, 0, sizeof counts);
      CHECK(cufftPlan1d(&plan, size, CUFFT_C2C, batch));
      int rounds = 65536 / mebibytes;
      for (int whole = 1; whole >= 0; whole--) {
        for (int round = -2; round < rounds; round++) {
          if (round == 0) cudaEventRecord(start);
          if (whole) draw<<<(n * batch + 255) / 256, 256>>>(x, n, size, batch, (round + 2ull) * batch);
          CHECK(cufftExecC2C(plan, x, y, CUFFT_INVERSE));
          if (whole) peaks<<<(pieces * batch + 7) / 8, 256>>>((float4 *)y, size / 2, pieces, batch, peak);
          if (whole) count<<<(batch + 255) / 256, 256>>>(peak, n, batch, histogram);
        }
        float milliseconds;
        CHECK(cudaEventRecord(stop) || cudaEventSynchronize(stop) || cudaEventElapsedTime(&milliseconds, start, stop) || cudaGetLastError());
        double &kept = whole ? best : transformAlone;
        kept = fmax(kept, 1e3 * rounds * batch / milliseconds);
      }
      cudaMemcpy(counts, histogram, sizeof counts, cudaMemcpyDeviceToHost);
      int bin = BINS - 1;
      for (double above = 0; (above += counts[bin]) < 1e-3 * (rounds + 2) * batch;) bin--;
      level = (bin + 0.5) / BINS_PER_DB;
      cufftDestroy(plan), cudaFree(x), cudaFree(y), cudaFree(peak), cudaFree(histogram);
    }
    printf("{\"name\": \"ccdf %d\", \"rate\": %.3g, \"transformAlone\": %.3g, \"levelDb\": %.2f}\n", n, best, transformAlone, level);
  }
}
