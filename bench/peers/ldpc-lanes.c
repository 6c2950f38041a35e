// A layered min-sum decoder of a quasi-cyclic LDPC code in float32, vectorised across frames. It does not stop early.
// The decoder treats ones and zeros alike, so every frame is the word of zeros.
// Arguments: Z, the data columns, the first columns that are not sent, the rows' blocks as "column:shift,column:shift;...", iterations, Eb/N0 in dB, seconds.
#include "lanes.h"

enum { MOST_ROWS = 64, MOST_DEGREE = 32 };
static int size, bits, coded, unsent, rows, iterations, edge_count, degrees[MOST_ROWS], *edges;
static double ebn0_db, seconds;

static void make(DecoderJob *job) {
  const double variance = 0.5 * (coded - unsent) / bits * pow(10, -ebn0_db / 10);
  for (int at = 0; at < GROUPS * coded; at++)
    for (int lane = 0; lane < LANES; lane++) job->llrs[at][lane] = at % coded < unsent ? 0 : received(0, variance, &job->random);
}

static inline void update(Floats *beliefs, Floats *messages, const int *own, int degree) {
  Floats extrinsics[MOST_DEGREE], least = (Floats){} + 3e38f, second = least;
  Words signs = {};
  for (int i = 0; i < degree; i++) {
    extrinsics[i] = beliefs[own[i]] - messages[i];
    const Floats magnitude = (Floats)((Words)extrinsics[i] & INT32_MAX);
    signs ^= (Words)extrinsics[i];
    second = lesser(second, -lesser(-least, -magnitude)), least = lesser(least, magnitude);
  }
  for (int i = 0; i < degree; i++) {
    const Words weakest = ((Words)extrinsics[i] & INT32_MAX) == (Words)least;
    const Words magnitude = (weakest & (Words)(0.75f * second)) | (~weakest & (Words)(0.75f * least));
    messages[i] = (Floats)(magnitude | ((signs ^ (Words)extrinsics[i]) & INT32_MIN));
    beliefs[own[i]] = extrinsics[i] + messages[i];
  }
}

static void *work(void *argument) {
  DecoderJob *job = argument;
  Floats *beliefs = vectors(coded), *messages = vectors(edge_count);
  for (double end = now() + seconds; now() < end || job->groups < GROUPS; job->groups++) {
    memcpy(beliefs, job->llrs + job->groups % GROUPS * coded, coded * sizeof(Floats));
    memset(messages, 0, edge_count * sizeof(Floats));
    for (int iteration = 0; iteration < iterations; iteration++)
      for (int row = 0, edge = 0; row < rows; row++)
        for (int check = 0; check < size; check++, edge += degrees[row]) update(beliefs, messages + edge, edges + edge, degrees[row]);
    for (int i = 0; i < bits; i++) job->decided[job->groups % GROUPS * bits + i] = -(beliefs[i] < 0);
  }
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 8) return 2;
  size = atoi(arguments[1]), bits = size * atoi(arguments[2]), unsent = size * atoi(arguments[3]);
  iterations = atoi(arguments[5]), ebn0_db = atof(arguments[6]), seconds = atof(arguments[7]);
  edges = malloc(MOST_ROWS * MOST_DEGREE * size * sizeof(int));
  for (char *text = strtok(arguments[4], ";"); text; text = strtok(NULL, ";"), rows++) {
    int columns[MOST_DEGREE], shifts[MOST_DEGREE], degree = 0, used;
    for (; sscanf(text, "%d:%d%n", columns + degree, shifts + degree, &used) == 2; degree++) text += used + (text[used] == ',');
    for (int check = 0; check < size; check++)
      for (int i = 0; i < degree; i++) edges[edge_count++] = columns[i] * size + (check + shifts[i]) % size;
    degrees[rows] = degree;
  }
  coded = bits + rows * size;
  report_decoder(make, work, bits, coded);
}
