// The turbo decoder of IT++ alone, with the LTE code and max-log-MAP, on frames that were made noisy beforehand.
// usage: turbo FRAME_BITS ITERATIONS EBN0_DB SECONDS
// Prints the information bits a second over all cores, and the BER as proof of the work.
#include "common.h"
#include <itpp/itcomm.h>
#include <vector>

static const int FRAMES = 256;
static double seconds;

struct Job {
  itpp::Turbo_Codec codec;
  std::vector<itpp::bvec> data, decoded;
  std::vector<itpp::vec> received;
  uint64_t frames = 0;
};

static void *work(void *argument) {
  Job *job = static_cast<Job *>(argument);
  for (double end = now() + seconds; now() < end || job->frames < FRAMES; job->frames++)
    job->codec.decode(job->received[job->frames % FRAMES], job->decoded[job->frames % FRAMES]);
  return NULL;
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  const int bits = atoi(arguments[1]), cores = core_count();
  const double density = (3.0 * bits + 12) / bits / pow(10, atof(arguments[3]) / 10);
  seconds = atof(arguments[4]);
  const itpp::ivec generators = "013 015";
  itpp::AWGN_Channel channel(density / 2);
  std::vector<Job> jobs(cores);
  for (Job &job : jobs) {
    job.codec.set_parameters(generators, generators, 4, itpp::lte_turbo_interleaver_sequence(bits), atoi(arguments[2]), "LOGMAX", 1.0);
    job.codec.set_awgn_channel_parameters(1, density);
    job.decoded.resize(FRAMES);
    for (int frame = 0; frame < FRAMES; frame++) {
      itpp::bvec codeword;
      job.data.push_back(itpp::randb(bits));
      job.codec.encode(job.data.back(), codeword);
      job.received.push_back(channel(itpp::BPSK().modulate_bits(codeword)));
    }
  }
  double taken = run_threads(work, jobs.data(), sizeof(Job), cores), frames = 0;
  itpp::BERC errors;
  for (Job &job : jobs) {
    frames += job.frames;
    for (int frame = 0; frame < FRAMES; frame++) errors.count(job.data[frame], job.decoded[frame]);
  }
  printf("{\"rate\": %g, \"check\": %g}\n", frames * bits / taken, errors.get_errorrate());
}
