#include "kernels/backends/machine.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

namespace gridswarm::kernels {

namespace avx512 {
const Target& target();
}
namespace avx2 {
const Target& target();
}
namespace portable {
const Target& target();
}

std::vector<const Target*> cpu_targets() {
  std::vector<const Target*> targets;
#ifdef GRIDSWARM_X86_TARGETS
  // Asked of the compiler's runtime, because loading Highway's library calibrates a timer for milliseconds.
  const bool has_avx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
  const bool has_avx512 =
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (has_avx2 && has_avx512) targets.push_back(&avx512::target());
  if (has_avx2) targets.push_back(&avx2::target());
#endif
  targets.push_back(&portable::target());
  return targets;
}

int cpu_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

double physical_memory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

void require_memory(double bytes, const std::string& what, const std::string& setting) {
  if (bytes <= physical_memory()) return;
  throw MachineError(what + " " + Message(Message::Part{Message::Kind::kSetting, setting, {}}) +
                     fmt::format(" would take {:.1f} GiB, but this machine has {:.1f} GiB of memory", bytes / 0x1p30,
                                 physical_memory() / 0x1p30));
}

}  // namespace gridswarm::kernels
