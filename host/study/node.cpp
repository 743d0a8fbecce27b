#include "host/study/node.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <sstream>

#include "kernels/backends/cuda.hpp"
#include "kernels/backends/machine.hpp"

namespace gridswarm::study {

std::optional<DeviceClaim> claim_device(const std::vector<std::vector<std::string>>& seen, std::size_t rank_on_node) {
  std::vector<std::size_t> turns(seen.size());
  std::iota(turns.begin(), turns.end(), 0);
  std::ranges::sort(turns, {}, [&seen](std::size_t rank) { return std::pair(seen[rank].size(), rank); });
  std::map<std::string, int> users;
  for (const std::size_t rank : turns) {
    if (seen[rank].empty()) continue;
    const auto least_used =
        std::ranges::min_element(seen[rank], {}, [&](const std::string& one) { return users[one]; });
    const bool is_shared = users[*least_used]++ > 0;
    if (rank == rank_on_node) return DeviceClaim{static_cast<std::size_t>(least_used - seen[rank].begin()), is_shared};
  }
  return std::nullopt;
}

Execution share_of_node(Execution execution, Ranks& ranks) {
  if (execution.threads == 0) execution.threads = std::min(ranks.seat().cores, kernels::cpu_cores());
  std::vector<int> numbers;
  std::string identities;
  if (execution.backend != Backend::kCpu && execution.cpu_target.empty()) {
    for (const kernels::CudaDevice& device : kernels::survey_cuda().devices) {
      if (!execution.devices.empty() && std::ranges::count(execution.devices, device.number) == 0) continue;
      numbers.push_back(device.number);
      identities += device.identity + "\n";
    }
  }
  std::vector<std::vector<std::string>> seen;
  for (const std::string& lines : ranks.gather_on_node(identities)) {
    std::istringstream stream(lines);
    seen.emplace_back();
    for (std::string identity; std::getline(stream, identity);) seen.back().push_back(identity);
  }
  // A wrong request stays as it is, so that the usual error reports it.
  const std::optional<DeviceClaim> claim = claim_device(seen, ranks.seat().rank_on_node);
  if (!claim || numbers.size() < execution.devices.size()) return execution;
  execution.devices = {numbers[claim->place]};
  if (claim->is_shared && execution.backend == Backend::kAuto) {
    execution.backend = Backend::kCpu;
    execution.devices.clear();
  }
  return execution;
}

}  // namespace gridswarm::study
