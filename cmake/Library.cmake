# gridswarm::gridswarm, the library that other projects link. It is shared so that it can hold its dependencies and
# the CUDA runtime out of sight: a user needs none of them, and may link other versions.

# Builds what is installed.
add_custom_target(gridswarm_shipped)

# Makes `target` fit to leave the build folder.
function(gridswarm_ship target)
  set_target_properties(${target} PROPERTIES GRIDSWARM_SHIPPED ON)
  add_dependencies(gridswarm_shipped ${target})
endfunction()

file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/empty.cpp" CONTENT "")
add_library(gridswarm_shared SHARED "${PROJECT_BINARY_DIR}/empty.cpp")
add_library(gridswarm::gridswarm ALIAS gridswarm_shared)
gridswarm_ship(gridswarm_shared)
set(exports "${CMAKE_CURRENT_LIST_DIR}/exports.map")
set_target_properties(
  gridswarm_shared PROPERTIES OUTPUT_NAME gridswarm EXPORT_NAME gridswarm VERSION ${PROJECT_VERSION}
                              SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} LINK_DEPENDS "${exports}")
target_link_libraries(gridswarm_shared PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,gridswarm>")
target_link_options(gridswarm_shared PRIVATE "LINKER:--version-script=${exports}")
target_compile_features(gridswarm_shared INTERFACE cxx_std_20)
target_include_directories(gridswarm_shared INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
