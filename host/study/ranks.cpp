#include "host/study/ranks.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "gridswarm/error.hpp"
#include "host/text/message.hpp"

namespace gridswarm::study {
namespace {

bool is_above_one(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && std::strtol(value, nullptr, 10) > 1;
}

/// Open MPI's mpirun, the launchers that speak PMI, and srun --mpi=pmix.
bool launched_as_several_ranks() {
  return is_above_one("OMPI_COMM_WORLD_SIZE") || is_above_one("PMI_SIZE") ||
         (std::getenv("PMIX_RANK") != nullptr && is_above_one("SLURM_STEP_NUM_TASKS"));
}

std::string program_folder() {
  std::array<char, 4096> path{};
  const std::string_view program(path.data(),
                                 std::max<ssize_t>(0, ::readlink("/proc/self/exe", path.data(), path.size())));
  return std::string(program.substr(0, program.rfind('/') + 1));
}

/// The folder of the file that holds this code: the shared library, or else the program.
std::string library_folder() {
  Dl_info info{};
  if (::dladdr(reinterpret_cast<void*>(&library_folder), &info) == 0 || info.dli_fname == nullptr)
    return program_folder();
  const std::string_view file = info.dli_fname;
  return file.starts_with('/') ? std::string(file.substr(0, file.rfind('/') + 1)) : program_folder();
}

}  // namespace

std::unique_ptr<Ranks> join_ranks() {
  if (!launched_as_several_ranks()) return nullptr;
  // In a build folder the module lies beside the program and the library. It is installed in lib/gridswarm.
  for (const std::string& folder : {program_folder(), program_folder() + "../lib/gridswarm/", library_folder(),
                                    library_folder() + "../lib/gridswarm/"}) {
    const std::string path = folder + "libgridswarm_mpi.so";
    if (::access(path.c_str(), F_OK) != 0) continue;
    // Open MPI's own plug-ins need its symbols to be global.
    void* module = ::dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* join = module == nullptr ? nullptr : ::dlsym(module, "gridswarm_join_ranks_1");
    if (join == nullptr) throw MachineError(fmt::format("cannot load MPI: {}", ::dlerror()));
    return std::unique_ptr<Ranks>(reinterpret_cast<Ranks* (*)()>(join)());
  }
  throw InputError(
      text::compose("started as several MPI ranks, but built without MPI: install Open MPI and rebuild, or use {}",
                    text::setting("shard")));
}

}  // namespace gridswarm::study
