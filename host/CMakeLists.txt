# Every folder under host/ is part of the library, except cli/, which is the program (cmake/Program.cmake).

# A folder compiles as one unit, in about a third of the time; so its files' private names must differ.
function(add_host_folder folder)
  file(GLOB sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/host/${folder}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(host_${folder} OBJECT ${sources})
  set_target_properties(host_${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(host_${folder} PRIVATE gridswarm_options)
endfunction()

foreach(folder import report study proof functions search tables front day dispatch export text scripts case stats)
  add_host_folder(${folder})
  target_sources(gridswarm PRIVATE $<TARGET_OBJECTS:host_${folder}>)
endforeach()

# Little in these is hot, and the first build should be short.
foreach(folder report study)
  target_compile_options(host_${folder} PRIVATE $<$<CONFIG:Release>:-Og>)
endforeach()

file(GLOB_RECURSE embedded_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/cases/*.json")
set(embedded_source "${PROJECT_BINARY_DIR}/embedded.cpp")
add_custom_command(
  OUTPUT "${embedded_source}"
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${PROJECT_SOURCE_DIR}/cases" "-DOUTPUT=${embedded_source}" -P
          "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake"
  DEPENDS ${embedded_files} "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake"
  VERBATIM)
target_sources(gridswarm PRIVATE "${embedded_source}")
