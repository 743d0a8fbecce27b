# What a release promised, checked against today's build. See README.md.

# These link the engine, and not the shared library, because the emulated GPU needs the shared CUDA runtime.
add_library(released_table OBJECT digests/table.cpp)
target_link_libraries(released_table PUBLIC gridswarm gridswarm_options)

add_executable(released_fill EXCLUDE_FROM_ALL digests/fill.cpp)
target_link_libraries(released_fill PRIVATE released_table)

add_executable(released_tests digests/check.cpp)
target_link_libraries(released_tests PRIVATE released_table GTest::gtest_main)
target_compile_definitions(released_tests PRIVATE RELEASED_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}"
                                                  RELEASED_SIMD=$<BOOL:${GRIDSWARM_SIMD}>)
add_test(NAME released COMMAND released_tests --gtest_brief=1)

if(GRIDSWARM_HAS_CUDA)
  set(released $<TARGET_FILE:released_tests>)
  set(awkward --order reverse --devices 2 --arch 75)
  add_emulated_test(cuda_released ${released} --gtest_filter=*/cuda)
  add_emulated_test(cuda_released_reversed ${awkward} --memory 4 ${released} --gtest_filter=*Named*/cuda)
  add_emulated_test(cuda_resident_reversed ${awkward} --memory 1 ${released} --gtest_filter=*/resident_*)
  foreach(problem eld13 short rosenbrock)
    add_emulated_test(cuda_resident_${problem} --check ${released} --gtest_filter=*/resident_${problem})
    # These take longest, since they compile the kernels. The reversed test then finds them in the cache.
    set_tests_properties(cuda_resident_${problem} PROPERTIES COST 100)
    set_property(TEST cuda_resident_reversed APPEND PROPERTY DEPENDS cuda_resident_${problem})
  endforeach()
endif()

# As a user's project would: with the shared library, and only the public headers.
file(GLOB programs CONFIGURE_DEPENDS programs/*.cpp)
foreach(source IN LISTS programs)
  get_filename_component(program "${source}" NAME_WE)
  add_executable(${program} "${source}")
  target_link_libraries(${program} PRIVATE gridswarm::gridswarm)
  gridswarm_optimise_lightly(${program})
  add_test(NAME released_${program} COMMAND ${program})
endforeach()

add_test(NAME released_commands COMMAND "${PYTEST}" -q -rs -p no:cacheprovider "${CMAKE_CURRENT_SOURCE_DIR}/commands")
set_tests_properties(released_commands PROPERTIES ENVIRONMENT
                                                  "GRIDSWARM=$<TARGET_FILE:gridswarm_cli>;PYTHONDONTWRITEBYTECODE=1")

if(GRIDSWARM_PYTHON)
  get_directory_property(python DIRECTORY "${PROJECT_SOURCE_DIR}/python" DEFINITION Python_EXECUTABLE)
  add_test(NAME released_python COMMAND "${python}" -B -m pytest -q -rs -p no:cacheprovider
                                        "${CMAKE_CURRENT_SOURCE_DIR}/programs")
  set_tests_properties(released_python PROPERTIES ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endif()
