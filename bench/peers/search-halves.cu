// Counts the BPSK words of even length N whose PAR at 4x is under a threshold, by pairs of halves.
// With P(z) = E(z²) + z·O(z²), the larger of |P(z)|² and |P(−z)|² is |E|² + |O|² + 2|Re(E*·z·O)|, so the halves' powers must
// add up to less than the threshold everywhere. The host sorts the halves into a k-d tree, and a thread walks it for one half.
// The rate leaves the host's work out, and is that of as many evenly spread halves as fit the time.
// usage: search-halves "search N par DB"...   prints JSON. With every half taken, it has the count too.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

enum { TIMES = 64, WORDS = TIMES / 4, LEAF = 16, PIECES = 4, BLOCK = 128 };
const double SECONDS = 2;
#define CHECK(call) do { if (call) { fprintf(stderr, "failed: %s\n", #call); exit(1); } } while (0)

// A half's power at each time, in 255ths of the threshold, rounded down.
struct alignas(16) Spectrum { uint32_t words[WORDS]; };
struct Half { Spectrum power; uint32_t bits; };
// The signal of each byte of a half, about the half's centre, so that reversing a half conjugates it.
struct Tables { float2 pieces[PIECES][256][TIMES], turns[TIMES]; };
struct Search { const Tables *tables; const Half *halves; const Spectrum *least; uint32_t count; int digits; float limit; };

__host__ __device__ uint32_t mirrored(uint32_t bits, int digits) {
  uint32_t reversed = 0;
  for (int i = 0; i < digits; i++) reversed |= (bits >> i & 1) << (digits - 1 - i);
  return reversed >> (digits - 1) ? ~reversed & ((1u << digits) - 1) : reversed;
}

__host__ __device__ float2 signalAt(const Tables *tables, uint32_t bits, int time) {
  float2 sum = {0, 0};
  for (int piece = 0; piece < PIECES; piece++) {
    float2 term = tables->pieces[piece][bits >> 8 * piece & 255][time];
    sum.x += term.x, sum.y += term.y;
  }
  return sum;
}

__host__ __device__ bool exceeds(const Spectrum &power, const Spectrum &room) {
  uint32_t any = 0;
#ifdef __CUDA_ARCH__
  for (int i = 0; i < WORDS; i++) any |= __vcmpgtu4(power.words[i], room.words[i]);
#else
  for (int i = 0; i < TIMES; i++) any |= ((uint8_t *)&power)[i] > ((uint8_t *)&room)[i];
#endif
  return any;
}

// The passing words of a pair: each half reversed or not, either one first, and four signs.
__host__ __device__ unsigned wordsOfPair(const Search &search, uint32_t a, uint32_t b) {
  unsigned words = 0;
  for (int reverseA = 0; reverseA <= (mirrored(a, search.digits) != a); reverseA++)
    for (int reverseB = 0; reverseB <= (mirrored(b, search.digits) != b); reverseB++) {
      bool passes = true;
      for (int time = 0; passes && time <= 2 * search.digits; time++) {
        float2 e = signalAt(search.tables, a, time), o = signalAt(search.tables, b, time), turn = search.tables->turns[time];
        e.y *= 1 - 2 * reverseA, o.y *= 1 - 2 * reverseB;
        float x = turn.x * o.x - turn.y * o.y, y = turn.x * o.y + turn.y * o.x;
        passes = e.x * e.x + e.y * e.y + x * x + y * y + 2 * fabsf(e.x * x + e.y * y) < search.limit;
      }
      words += passes * (a == b ? 4 : 8);
    }
  return words;
}

// Pairs a half with those up to itself in the tree's order.
__host__ __device__ unsigned wordsOfHalf(const Search &search, uint32_t self) {
  Spectrum room;
  for (int i = 0; i < WORDS; i++) room.words[i] = ~search.halves[self].power.words[i];
  struct { uint32_t node, from, to; } stack[32] = {{1, 0, search.count}};
  unsigned words = 0;
  for (int depth = 1; depth > 0;) {
    auto [node, from, to] = stack[--depth];
    if (from > self || exceeds(search.least[node], room)) continue;
    if (to - from > LEAF) {
      stack[depth++] = {2 * node + 1, (from + to) / 2, to};
      stack[depth++] = {2 * node, from, (from + to) / 2};
      continue;
    }
    for (uint32_t i = from; i < to && i <= self; i++)
      if (!exceeds(search.halves[i].power, room)) words += wordsOfPair(search, search.halves[self].bits, search.halves[i].bits);
  }
  return words;
}

__global__ void query(Search search, uint32_t stride, unsigned long long *words) {
  uint32_t self = (blockIdx.x * stride + stride / 2) * BLOCK + threadIdx.x;
  if (self < search.count) atomicAdd(words, wordsOfHalf(search, self));
}

void buildTree(std::vector<Half> &halves, std::vector<Spectrum> &least, uint32_t node, uint32_t from, uint32_t to) {
  auto powerAt = [](const Half &half, int time) { return ((const uint8_t *)&half.power)[time]; };
  uint8_t *lows = (uint8_t *)&least[node];
  uint64_t sums[TIMES] = {}, squares[TIMES] = {};
  std::fill(lows, lows + TIMES, 255);
  for (uint32_t i = from; i < to; i++)
    for (int time = 0; time < TIMES; time++) {
      uint8_t power = powerAt(halves[i], time);
      lows[time] = std::min(lows[time], power), sums[time] += power, squares[time] += power * power;
    }
  if (to - from <= LEAF) return;
  auto spread = [&](int time) { return squares[time] - (double)sums[time] * sums[time] / (to - from); };
  int axis = 0;
  for (int time = 1; time < TIMES; time++) axis = spread(time) > spread(axis) ? time : axis;
  std::nth_element(&halves[from], &halves[(from + to) / 2], halves.data() + to,
                   [&](const Half &a, const Half &b) { return powerAt(a, axis) < powerAt(b, axis); });
  buildTree(halves, least, 2 * node, from, (from + to) / 2);
  buildTree(halves, least, 2 * node + 1, (from + to) / 2, to);
}

std::vector<Tables> tablesOf(int digits) {
  std::vector<Tables> tables(1);
  for (int time = 0; time <= 2 * digits; time++) {
    tables[0].turns[time] = {(float)cos(M_PI * time / (4 * digits)), (float)sin(M_PI * time / (4 * digits))};
    for (int i = 0; i < digits; i++) {
      double angle = M_PI * time * (i - (digits - 1) / 2.0) / (2 * digits);
      for (int byte = 0; byte < 256; byte++) {
        float2 &sum = tables[0].pieces[i / 8][byte][time];
        int sign = byte >> i % 8 & 1 ? -1 : 1;
        sum.x += sign * cos(angle), sum.y += sign * sin(angle);
      }
    }
  }
  return tables;
}

// One of each half's four images under negation and reversal, if it stays under the limit alone.
std::vector<Half> halvesUnder(const Tables *tables, int digits, float limit) {
  std::vector<Half> halves;
  for (uint32_t bits = 0; bits < 1u << (digits - 1); bits++) {
    Half half = {{}, bits};
    bool passes = mirrored(bits, digits) >= bits;
    for (int time = 0; passes && time <= 2 * digits; time++) {
      float2 value = signalAt(tables, bits, time);
      float share = (value.x * value.x + value.y * value.y) / limit;
      passes = share < 1, ((uint8_t *)&half.power)[time] = fminf(share, 1) * 254.9;
    }
    if (passes) halves.push_back(half);
  }
  return halves;
}

template <class Item> const Item *onDevice(const std::vector<Item> &items) {
  Item *copy;
  CHECK(cudaMalloc(&copy, items.size() * sizeof(Item)) || cudaMemcpy(copy, items.data(), items.size() * sizeof(Item), cudaMemcpyHostToDevice));
  return copy;
}

int main(int argc, char **argv) {
  for (int a = 1; a < argc; a++) {
    int length;
    double db;
    CHECK(sscanf(argv[a], "search %d par %lf", &length, &db) != 2 || length % 2 || length >= TIMES);
    float limit = length * pow(10, db / 10);
    std::vector<Tables> tables = tablesOf(length / 2);
    std::vector<Half> halves = halvesUnder(tables.data(), length / 2, limit);
    std::vector<Spectrum> least(halves.size() / 2 + 4);
    buildTree(halves, least, 1, 0, halves.size());
    Search search = {onDevice(tables), onDevice(halves), onDevice(least), (uint32_t)halves.size(), length / 2, limit};

    cudaEvent_t start, stop;
    unsigned long long *words, found;
    CHECK(cudaEventCreate(&start) || cudaEventCreate(&stop) || cudaMalloc(&words, sizeof found));
    uint32_t blocks = (search.count + BLOCK - 1) / BLOCK;
    // The first launch has enough blocks to fill a GPU.
    for (uint32_t stride = std::max(1u, blocks / 2048);; stride = (stride + 1) / 2) {
      float milliseconds;
      CHECK(cudaMemset(words, 0, sizeof found) || cudaEventRecord(start));
      query<<<blocks / stride, BLOCK>>>(search, stride, words);
      CHECK(cudaEventRecord(stop) || cudaEventSynchronize(stop) || cudaEventElapsedTime(&milliseconds, start, stop) || cudaGetLastError());
      if (stride > 1 && milliseconds < 1e3 * SECONDS) continue;
      CHECK(cudaMemcpy(&found, words, sizeof found, cudaMemcpyDeviceToHost));
      printf("{\"name\": \"%s\", \"rate\": %.3g", argv[a], pow(2, length) * (blocks / stride) / blocks / (milliseconds / 1e3));
      printf(stride > 1 ? "}\n" : ", \"count\": %llu}\n", found);
      break;
    }
  }
}
