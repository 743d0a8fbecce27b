// The only code that calls MPI. A failed call ends the job, which is MPI's default.
#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <vector>

#include "host/study/ranks.hpp"

namespace gridswarm::study {
namespace {

constexpr int kTag = 1;

/// A launcher may bind each rank to its own cores, to a socket that it shares, or not at all.
int share_of_cores(MPI_Comm node) {
  cpu_set_t own{};
  if (sched_getaffinity(0, sizeof own, &own) != 0) CPU_SET(0, &own);
  int neighbours = 0;
  MPI_Comm_size(node, &neighbours);
  std::vector<cpu_set_t> all(neighbours);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, node);
  int sharers = 0;
  for (cpu_set_t& other : all) {
    CPU_AND(&other, &other, &own);
    if (CPU_COUNT(&other) > 0) ++sharers;
  }
  return std::max(1, CPU_COUNT(&own) / std::max(1, sharers));
}

class MpiRanks final : public Ranks {
 public:
  MpiRanks() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &seat_.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &seat_.ranks);
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_rank(node, &seat_.rank_on_node);
    seat_.cores = share_of_cores(node);
    MPI_Comm_free(&node);
  }

  ~MpiRanks() override {
    if (std::uncaught_exceptions() == 0) {
      MPI_Finalize();
    } else {  // The others would wait for ever. By the time of the exit, the error is printed and has its status.
      on_exit([](int status, void* /*unused*/) { MPI_Abort(MPI_COMM_WORLD, status); }, nullptr);
    }
  }

  [[nodiscard]] Seat seat() const override { return seat_; }

  void send(int to, std::string_view bytes) override {
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, to, kTag, MPI_COMM_WORLD);
  }

  std::optional<RankMessage> try_receive() override {
    int waiting = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, kTag, MPI_COMM_WORLD, &waiting, &status);
    if (waiting == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    RankMessage message{status.MPI_SOURCE, std::string(size, '\0')};
    MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.from, kTag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
  }

 private:
  Seat seat_;
};

}  // namespace
}  // namespace gridswarm::study

/// The number in the name changes whenever ranks.hpp does.
extern "C" gridswarm::study::Ranks* gridswarm_join_ranks_1() { return new gridswarm::study::MpiRanks(); }
