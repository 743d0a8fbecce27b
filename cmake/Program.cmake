# The gridswarm command.
gridswarm_add_host_folder(cli)
# Only this file needs CLI11, which is slow to compile.
add_library(host_main OBJECT "${PROJECT_SOURCE_DIR}/host/cli/main.cpp")
target_link_libraries(host_main PRIVATE gridswarm_options gridswarm::fmt CLI11::CLI11)
gridswarm_optimise_lightly(host_cli)
gridswarm_optimise_lightly(host_main)

# It is linked twice: to run in the build folder, and to be installed.
foreach(program gridswarm_cli gridswarm_program)
  add_executable(${program} $<TARGET_OBJECTS:host_main> $<TARGET_OBJECTS:host_cli>)
  set_target_properties(${program} PROPERTIES OUTPUT_NAME gridswarm)
  target_link_libraries(${program} PRIVATE gridswarm)
endforeach()
set_target_properties(gridswarm_program PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/shipped")
gridswarm_ship(gridswarm_program)

# MPI lives in a module, which the program loads only when a launcher has started several ranks.
if(GRIDSWARM_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(GRIDSWARM_MPI AND MPI_CXX_FOUND)
  add_library(gridswarm_mpi MODULE "${PROJECT_SOURCE_DIR}/host/study/mpi/module.cpp")
  target_link_libraries(gridswarm_mpi PRIVATE gridswarm_options MPI::MPI_CXX)
  set_target_properties(gridswarm_mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(gridswarm_cli gridswarm_mpi)
  gridswarm_ship(gridswarm_mpi)
else()
  message(NOTICE "gridswarm: building without MPI; studies can still be split with --shard")
endif()

# The program looks for the module in ../lib/gridswarm, whatever the system calls its folder of libraries.
function(gridswarm_install_program bin prefix)
  install(TARGETS gridswarm_program DESTINATION "${bin}" ${ARGN})
  if(TARGET gridswarm_mpi)
    install(TARGETS gridswarm_mpi DESTINATION "${prefix}/lib/gridswarm" ${ARGN})
  endif()
endfunction()
