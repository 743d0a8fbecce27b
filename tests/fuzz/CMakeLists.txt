# A project of its own, for Clang: the readers and the model under the address and undefined-behaviour sanitizers.
# The fuzzer (tests/fuzz/run) and the sanitized tests (.ci/sanitize) share its one library.
cmake_minimum_required(VERSION 3.25)
project(gridswarm_sanitized LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
get_filename_component(root ../.. ABSOLUTE)

find_package(fmt REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(GTest REQUIRED)

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(${sanitizers} "-fsanitize-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/ignore.txt" -gline-tables-only
                    -D_GLIBCXX_ASSERTIONS -ffp-contract=off)
add_link_options(${sanitizers})
include_directories("${root}" "${root}/include")

include("${root}/cmake/EmbedFiles.cmake")
gridswarm_embed_cases(embedded_cases "${root}")
set(sources "${root}/host/export/case_writer.cpp" "${root}/host/export/grid_writer.cpp" "${root}/host/export/solution_csv.cpp"
            "${root}/host/export/solution_tables.cpp"
            "${root}/host/numerics/elementary.cpp" "${root}/host/numerics/sparse_ldl.cpp")
set(tests "")
foreach(folder text tables scripts network commitment heat case import)
  file(GLOB_RECURSE folder_sources CONFIGURE_DEPENDS "${root}/host/${folder}/*.cpp")
  file(GLOB folder_tests CONFIGURE_DEPENDS "${root}/tests/${folder}/*_test.cpp")
  list(APPEND sources ${folder_sources})
  list(APPEND tests ${folder_tests})
endforeach()
# These need the benchmark functions, and they need the kernels.
list(FILTER sources EXCLUDE REGEX "/(load_problem|read_solution)\\.cpp$")
list(FILTER tests EXCLUDE REGEX "/(in_memory|case_changes)_test\\.cpp$")
add_library(readers STATIC ${sources} "${embedded_cases}")
set_target_properties(readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 14)
# Tracing comparisons is slow; words.dict does its job.
target_compile_options(readers PRIVATE -O1 -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,stack-depth)
target_link_libraries(readers PUBLIC fmt::fmt Eigen3::Eigen expat minizip zip ${CMAKE_DL_LIBS})

add_executable(fuzz_readers fuzz_readers.cpp)
target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
target_link_libraries(fuzz_readers PRIVATE readers)

add_executable(sanitized_tests ${tests} "${root}/tests/support/random_case.cpp")
set_target_properties(sanitized_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_definitions(sanitized_tests PRIVATE GRIDSWARM_TEST_DATA="${root}/tests/data")
target_link_libraries(sanitized_tests PRIVATE readers GTest::gmock GTest::gtest_main)
