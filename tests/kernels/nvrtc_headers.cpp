// NVRTC has no standard library and no toolkit's headers, and must still compile our kernels. It needs no GPU.
#include <gmock/gmock.h>
#include <nvrtc.h>

#include <array>
#include <filesystem>

namespace gridswarm::kernels {
namespace {

struct Compilation {
  bool succeeded;
  std::string log;
  std::string ptx;
};

Compilation compile(const std::string& source, const std::vector<const char*>& kernels = {}) {
  nvrtcProgram program = nullptr;
  EXPECT_EQ(nvrtcCreateProgram(&program, source.c_str(), "test.cu", 0, nullptr, nullptr), NVRTC_SUCCESS);
  for (const char* kernel : kernels) EXPECT_EQ(nvrtcAddNameExpression(program, kernel), NVRTC_SUCCESS);
  constexpr std::array kOptions = {"--std=c++20", "--fmad=false", "--gpu-architecture=compute_75",
                                   "-DGRIDSWARM_TARGET=cuda", "-I" GRIDSWARM_SOURCE};
  const bool succeeded = nvrtcCompileProgram(program, kOptions.size(), kOptions.data()) == NVRTC_SUCCESS;
  const auto text = [program](auto get_size, auto get) {
    std::size_t size = 1;
    get_size(program, &size);
    std::string all(size, '\0');
    get(program, all.data());
    return std::string(all.c_str());  // NOLINT(readability-redundant-string-cstr): drops the final zero
  };
  Compilation result{succeeded, text(nvrtcGetProgramLogSize, nvrtcGetProgramLog),
                     succeeded ? text(nvrtcGetPTXSize, nvrtcGetPTX) : ""};
  nvrtcDestroyProgram(&program);
  return result;
}

TEST(Nvrtc, CompilesEachKernelHeaderOnItsOwnWithoutAWarning) {
  int headers = 0;
  for (const std::string folder : {"lanes", "engine", "algorithms", "dispatch", "day", "functions"}) {
    for (const auto& file : std::filesystem::directory_iterator(GRIDSWARM_SOURCE "/kernels/" + folder)) {
      if (file.path().filename() == "vector.hpp") continue;  // The CPU's half of the lane vocabulary.
      const Compilation compilation = compile("#include \"" + file.path().string() + "\"\n");
      EXPECT_TRUE(compilation.succeeded) << file.path();
      EXPECT_EQ(compilation.log, "");
      ++headers;
    }
  }
  EXPECT_GT(headers, 60);
}

TEST(Nvrtc, CompilesTheStagesOfASearch) {
  const Compilation compilation =
      compile(R"(
      #include "kernels/algorithms/lshade.hpp"
      #include "kernels/dispatch/objective.hpp"
      #include "kernels/engine/common_stages.hpp"
      #include "kernels/engine/cuda_kernels.hpp"
      using namespace gridswarm::kernels::cuda;)",
              {"run_kernel<RunHook<Lshade::prepare>>", "member_kernel<Propose<Lshade::propose>>",
               "member_kernel<Evaluate<ProportionalDispatch>>", "member_kernel<Accept>", "run_kernel<TrackBest>"});
  ASSERT_TRUE(compilation.succeeded) << compilation.log;
  for (const char* stage : {"RunHook", "Propose", "ProportionalDispatch", "Accept", "TrackBest"}) {
    EXPECT_THAT(compilation.ptx, ::testing::ContainsRegex(std::string("\\.entry [A-Za-z0-9_]*") + stage));
  }
}

TEST(Nvrtc, HasNoStandardLibraryToHideAFault) { EXPECT_FALSE(compile("#include <vector>\n").succeeded); }

}  // namespace
}  // namespace gridswarm::kernels
