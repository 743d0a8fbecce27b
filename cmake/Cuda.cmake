# Enables CUDA and sets GRIDSWARM_HAS_CUDA, or says why the build is for the CPU only.
set(GRIDSWARM_HAS_CUDA OFF)

function(gridswarm_takes_cxx20 result nvcc)
  execute_process(COMMAND "${nvcc}" --version OUTPUT_VARIABLE version ERROR_QUIET)
  if(version MATCHES "release ([0-9]+)" AND CMAKE_MATCH_1 LESS 12)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

# Sets `result` to the reason why `nvcc` cannot compile C++20 here, or to nothing. Each release of nvcc accepts only some
# versions of the host compiler. enable_language() would stop with an error, so a small file is compiled first.
function(gridswarm_try_nvcc result nvcc)
  if(DEFINED CMAKE_CUDA_FLAGS)
    separate_arguments(flags NATIVE_COMMAND "${CMAKE_CUDA_FLAGS}")
  else()
    separate_arguments(flags NATIVE_COMMAND "$ENV{CUDAFLAGS}")
  endif()
  # The same order of preference as CMake's.
  if(NOT "$ENV{CUDAHOSTCXX}" STREQUAL "" AND NOT CMAKE_CUDA_COMPILER_LOADED)
    list(APPEND flags "-ccbin=$ENV{CUDAHOSTCXX}")
  elseif(CMAKE_CUDA_HOST_COMPILER)
    list(APPEND flags "-ccbin=${CMAKE_CUDA_HOST_COMPILER}")
  endif()

  set(folder "${PROJECT_BINARY_DIR}/cuda")
  file(WRITE "${folder}/probe.cu" "#include <string>\n__global__ void probe() {}\n")
  execute_process(COMMAND "${nvcc}" -std=c++20 ${flags} -c probe.cu WORKING_DIRECTORY "${folder}"
                  RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output)
  set(reason "")
  if(NOT status EQUAL 0)
    file(WRITE "${folder}/probe.log" "${output}")
    string(REGEX MATCH "[^\n]*(error|fatal)[^\n]*" first_error "${output}")
    if(NOT first_error)
      string(STRIP "${output}\n(status: ${status})" first_error)
    endif()
    string(CONCAT reason "${nvcc} cannot compile a small test file. It said:\n  ${first_error}\n"
                  "The whole output is in ${folder}/probe.log. If nvcc rejects the host compiler, name one that it "
                  "supports and configure again, for example with -DCMAKE_CUDA_HOST_COMPILER=g++-12.")
  endif()
  set(${result} "${reason}" PARENT_SCOPE)
endfunction()

set(no_cuda_reason "")
if(NOT GRIDSWARM_CUDA)
  set(no_cuda_reason "GRIDSWARM_CUDA is off.")
elseif(NOT GRIDSWARM_NVCC_WORKS)
  set(nvcc "${CMAKE_CUDA_COMPILER}")
  if(NOT nvcc)
    unset(nvcc)
    find_program(nvcc NAMES $ENV{CUDACXX} nvcc VALIDATOR gridswarm_takes_cxx20 NO_CACHE)
  endif()
  if(nvcc)
    gridswarm_try_nvcc(no_cuda_reason "${nvcc}")
  else()
    set(no_cuda_reason "no nvcc 12 or later is on the PATH or in CUDACXX.")
  endif()
  # Only success is remembered, so that configuring again finds a toolkit or a compiler that was installed meanwhile.
  if(NOT no_cuda_reason)
    set(CMAKE_CUDA_COMPILER "${nvcc}" CACHE FILEPATH "CUDA compiler" FORCE)
    set(GRIDSWARM_NVCC_WORKS ON CACHE INTERNAL "nvcc compiled a test file")
  endif()
endif()
if(no_cuda_reason)
  message(NOTICE "gridswarm: building for the CPU only, because ${no_cuda_reason}")
  return()
endif()

# By default one PTX, which any GPU from Turing on can compile, is also assembled for Ampere, Ada and Hopper. That takes
# half the time of compiling for each.
set(GRIDSWARM_CUDA_ARCHITECTURE_FLAGS "")
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES)
  if(NOT "$ENV{CUDAARCHS}" STREQUAL "")
    set(CMAKE_CUDA_ARCHITECTURES "$ENV{CUDAARCHS}" CACHE STRING "CUDA architectures")
  else()
    set(CMAKE_CUDA_ARCHITECTURES OFF)
    set(GRIDSWARM_CUDA_ARCHITECTURE_FLAGS "--generate-code=arch=compute_75,code=[compute_75,sm_80,sm_90]")
  endif()
endif()
set(CMAKE_CUDA_RUNTIME_LIBRARY None)
enable_language(CUDA)
find_package(CUDAToolkit REQUIRED)
set(CMAKE_CUDA_STANDARD 20)
# CMake 3.25 does not know that nvcc 13 takes C++20.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
set(GRIDSWARM_HAS_CUDA ON)

# Sets `result` to one .cu file for each further argument, which does nothing but include it. The same source can then
# be compiled as C++ and as CUDA, although CMake gives a file only one language in a folder.
function(gridswarm_cuda_twins result)
  set(twins "")
  foreach(source IN LISTS ARGN)
    get_filename_component(name "${source}" NAME_WE)
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/cuda/${name}.cu" CONTENT "#include \"${source}\"\n")
    list(APPEND twins "${PROJECT_BINARY_DIR}/cuda/${name}.cu")
  endforeach()
  set(${result} ${twins} PARENT_SCOPE)
endfunction()
