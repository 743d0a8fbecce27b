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
  add_test(NAME cuda_released COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/../on-softgpu" $<TARGET_FILE:released_tests>
                                      --gtest_filter=*/cuda --gtest_brief=1)
  set_tests_properties(cuda_released PROPERTIES SKIP_RETURN_CODE 77)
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
