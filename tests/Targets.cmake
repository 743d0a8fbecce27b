# Tests that concern the back ends one by one.

set(words "${CMAKE_CURRENT_SOURCE_DIR}/kernels/philox_words.cpp")
foreach(target IN LISTS GRIDSWARM_CPU_TARGETS)
  add_library(philox_${target} OBJECT "${words}")
  target_link_libraries(philox_${target} PRIVATE target_${target})
  target_link_libraries(kernels_tests PRIVATE philox_${target})
endforeach()
foreach(vectors IN LISTS GRIDSWARM_VECTOR_TARGETS)
  foreach(target ${vectors} ${vectors}_single)
    add_library(twins_${target} OBJECT kernels/lane_twins.cpp)
    target_link_libraries(twins_${target} PRIVATE target_${target})
    target_link_libraries(kernels_tests PRIVATE twins_${target})
    add_test(NAME symbols_${target} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check-symbols" ${target}
                                            $<TARGET_OBJECTS:kernels_${target}> COMMAND_EXPAND_LISTS)
  endforeach()
endforeach()
add_library(single_values OBJECT kernels/single_values.cpp)
target_link_libraries(single_values PRIVATE target_portable_single)
target_link_libraries(kernels_tests PRIVATE single_values)

if(avx2 IN_LIST GRIDSWARM_VECTOR_TARGETS)
  get_target_property(highway hwy::hwy INTERFACE_INCLUDE_DIRECTORIES)
  add_test(NAME neon_lanes COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/arm/lanes" ${highway})
  set_tests_properties(neon_lanes PROPERTIES SKIP_RETURN_CODE 77)
endif()

if(NOT GRIDSWARM_HAS_CUDA)
  return()
endif()
gridswarm_cuda_twins(cuda_words "${words}")
add_library(philox_cuda OBJECT ${cuda_words})
target_link_libraries(philox_cuda PRIVATE target_cuda)
target_link_libraries(kernels_tests PRIVATE philox_cuda)

if(TARGET CUDA::nvrtc)
  add_executable(nvrtc_tests kernels/nvrtc_headers.cpp)
  target_link_libraries(nvrtc_tests PRIVATE gridswarm_options GTest::gmock GTest::gtest_main CUDA::nvrtc)
  target_compile_definitions(nvrtc_tests PRIVATE GRIDSWARM_SOURCE="${PROJECT_SOURCE_DIR}")
  add_test(NAME nvrtc COMMAND nvrtc_tests --gtest_brief=1)
endif()

# With a real GPU the ordinary tests use it. These run the same binaries on an emulated one.
function(add_emulated_test name)
  add_test(NAME ${name} COMMAND "${PROJECT_SOURCE_DIR}/tests/on-softgpu" ${ARGN} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT "GRIDSWARM_CACHE=${test_cache}")
endfunction()

set(same_bits $<TARGET_FILE:search_tests> --gtest_filter=SameBits*)
add_emulated_test(cuda_philox $<TARGET_FILE:kernels_tests> --gtest_filter=Philox*)
add_emulated_test(cuda_checked --check ${same_bits})
add_emulated_test(cuda_reversed_on_two_small_devices --order reverse --devices 2 --memory 1 ${same_bits})
add_emulated_test(cuda_front --check --devices 2 $<TARGET_FILE:front_tests> --gtest_filter=SameBits*)
add_emulated_test(cuda_days --check $<TARGET_FILE:day_tests> --gtest_filter=SameBits*)
add_emulated_test(cuda_grids --check $<TARGET_FILE:grid_tests> --gtest_filter=SameBits*)
add_emulated_test(cuda_schedules --check $<TARGET_FILE:gpu_tests> --gtest_filter=OnCuda*)
add_emulated_test(cuda_schedules_reversed --order reverse --devices 2 --arch 75 $<TARGET_FILE:gpu_tests>
                  --gtest_filter=OnCuda*)
set_tests_properties(cuda_schedules_reversed PROPERTIES DEPENDS cuda_schedules)

# The tests of the command load this in front of the emulator.
add_library(faulty_runtime MODULE gpu/faulty_runtime.cpp)
target_link_libraries(faulty_runtime PRIVATE gridswarm_options CUDA::toolkit ${CMAKE_DL_LIBS})
