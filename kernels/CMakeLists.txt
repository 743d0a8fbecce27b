# Each *_stages.cpp is compiled once for every target; the other sources once.
set(here "${CMAKE_CURRENT_LIST_DIR}")
file(GLOB_RECURSE stage_sources CONFIGURE_DEPENDS "${here}/*_stages.cpp")

set(GRIDSWARM_CPU_TARGETS portable)
if(GRIDSWARM_X86_TARGETS)
  list(APPEND GRIDSWARM_CPU_TARGETS avx2 avx512)
  set_source_files_properties("${here}/backends/cpu.cpp" PROPERTIES COMPILE_DEFINITIONS GRIDSWARM_X86_TARGETS)
  set(avx2_flags -mavx2 -mfma -mbmi -mbmi2 -mf16c -maes -mpclmul)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512vl -mavx512dq -mavx512bw)
endif()

foreach(target IN LISTS GRIDSWARM_CPU_TARGETS)
  add_library(target_${target} INTERFACE)
  target_link_libraries(target_${target} INTERFACE gridswarm_options)
  if(NOT target STREQUAL "portable")
    target_compile_definitions(target_${target} INTERFACE GRIDSWARM_TARGET=${target} GRIDSWARM_VECTOR
                                                          HWY_COMPILE_ONLY_STATIC HWY_IS_DEBUG_BUILD=0)
    # Without its first scheduling pass, GCC does not interleave independent chains of arithmetic.
    target_compile_options(target_${target} INTERFACE ${${target}_flags}
                                                      "$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")
  endif()
  add_library(kernels_${target} OBJECT ${stage_sources})
  target_link_libraries(kernels_${target} PRIVATE target_${target})
  target_sources(gridswarm PRIVATE $<TARGET_OBJECTS:kernels_${target}>)
endforeach()

target_sources(gridswarm PRIVATE "${here}/algorithms/catalogue.cpp" "${here}/backends/cpu.cpp"
                                 "${here}/backends/supervisor.cpp")

function(gridswarm_takes_cxx20 result nvcc)
  execute_process(COMMAND "${nvcc}" --version OUTPUT_VARIABLE version ERROR_QUIET)
  if(version MATCHES "release ([0-9]+)" AND CMAKE_MATCH_1 LESS 12)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

if(GRIDSWARM_CUDA)
  find_program(CMAKE_CUDA_COMPILER NAMES $ENV{CUDACXX} nvcc VALIDATOR gridswarm_takes_cxx20)
endif()
if(NOT GRIDSWARM_CUDA OR NOT CMAKE_CUDA_COMPILER)
  message(NOTICE "gridswarm: building for the CPU only (no nvcc 12 or later was found, or GRIDSWARM_CUDA is off)")
  target_sources(gridswarm PRIVATE "${here}/backends/cuda_absent.cpp")
  return()
endif()

# By default one PTX, which any GPU from Turing on can compile, is also assembled for Ampere, Ada and Hopper. That takes
# half the time of compiling for each.
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES)
  set(CMAKE_CUDA_ARCHITECTURES OFF)
  set(architecture_flags "--generate-code=arch=compute_75,code=[compute_75,sm_80,sm_90]")
endif()
set(CMAKE_CUDA_RUNTIME_LIBRARY None)
enable_language(CUDA)
find_package(CUDAToolkit REQUIRED)
set(CMAKE_CUDA_STANDARD 20)
# CMake 3.25 does not know that nvcc 13 takes C++20.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)

add_library(target_cuda INTERFACE)
target_link_libraries(target_cuda INTERFACE gridswarm_options CUDA::cudart)
target_compile_definitions(target_cuda INTERFACE GRIDSWARM_TARGET=cuda)
set(cuda_options --fmad=false ${architecture_flags} $<$<BOOL:${GRIDSWARM_WERROR}>:-Werror=all-warnings>)
target_compile_options(target_cuda INTERFACE "$<$<COMPILE_LANGUAGE:CUDA>:${cuda_options}>")

# A source file has one language in a CMake folder, so nvcc gets each through a one-line file.
function(gridswarm_cuda_twins result)
  set(twins "")
  foreach(source IN LISTS ARGN)
    get_filename_component(name "${source}" NAME_WE)
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/cuda/${name}.cu" CONTENT "#include \"${source}\"\n")
    list(APPEND twins "${PROJECT_BINARY_DIR}/cuda/${name}.cu")
  endforeach()
  set(${result} ${twins} PARENT_SCOPE)
endfunction()

gridswarm_cuda_twins(cuda_stage_sources ${stage_sources})
add_library(kernels_cuda OBJECT ${cuda_stage_sources} "${here}/backends/cuda.cu")
target_link_libraries(kernels_cuda PRIVATE target_cuda)
target_sources(gridswarm PRIVATE $<TARGET_OBJECTS:kernels_cuda>)
# What leaves the build folder must start without the toolkit. What stays keeps the shared runtime, for the emulator.
target_link_libraries(gridswarm INTERFACE
                      "$<IF:$<BOOL:$<TARGET_PROPERTY:GRIDSWARM_SHIPPED>>,CUDA::cudart_static,CUDA::cudart>")
set(GRIDSWARM_HAS_CUDA ON)
