# Each *_bench.cpp is one Google Benchmark program. pagmo2 is only what we measure against.
find_package(benchmark REQUIRED)
find_library(PAGMO_LIBRARY pagmo REQUIRED)
find_library(BOOST_SERIALIZATION_LIBRARY boost_serialization REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
add_custom_target(benchmarks)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(${name} PRIVATE gridswarm gridswarm_options benchmark::benchmark Eigen3::Eigen
                                        "${PAGMO_LIBRARY}" "${BOOST_SERIALIZATION_LIBRARY}")
  add_dependencies(benchmarks ${name})
endforeach()
foreach(name day grid proof quality)
  target_sources(${name}_bench PRIVATE ../tests/support/random_case.cpp ../tests/support/random_day.cpp
                                       ../tests/support/random_grid.cpp)
endforeach()

# OpenBLAS, too, is only a yardstick.
find_library(OPENBLAS_LIBRARY openblas REQUIRED)
target_link_libraries(throughput_bench PRIVATE "${OPENBLAS_LIBRARY}")
foreach(target IN LISTS GRIDSWARM_CPU_TARGETS)
  add_library(probes_${target} OBJECT EXCLUDE_FROM_ALL kernel_probes.cpp)
  target_link_libraries(probes_${target} PRIVATE target_${target})
  target_link_libraries(throughput_bench PRIVATE probes_${target})
endforeach()
