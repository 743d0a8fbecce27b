# Every folder under host/ is part of the library, except cli/, which is the program (cmake/Program.cmake).

# Makes the object library host_FOLDER from the sources in host/FOLDER. Further arguments are the libraries that it
# uses besides {fmt}.
function(gridswarm_add_host_folder folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/host/${folder}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "/(main|mpi/module)\\.cpp$")  # These belong to other targets.
  add_library(host_${folder} OBJECT ${sources})
  target_link_libraries(host_${folder} PRIVATE gridswarm_options gridswarm::fmt ${ARGN})
  gridswarm_allow_unity(host_${folder})
endfunction()

function(gridswarm_add_library_folder folder)
  gridswarm_add_host_folder(${folder} ${ARGN})
  target_link_libraries(gridswarm PRIVATE host_${folder})
endfunction()

gridswarm_add_library_folder(case)
gridswarm_add_library_folder(commitment)
gridswarm_add_library_folder(day)
gridswarm_add_library_folder(dispatch)
gridswarm_add_library_folder(envelope)
gridswarm_add_library_folder(export nlohmann_json::nlohmann_json)
gridswarm_add_library_folder(front)
gridswarm_add_library_folder(functions)
gridswarm_add_library_folder(heat)
gridswarm_add_library_folder(import nlohmann_json::nlohmann_json)
gridswarm_add_library_folder(network)
gridswarm_add_library_folder(numerics Eigen3::Eigen)
gridswarm_add_library_folder(own nlohmann_json::nlohmann_json)
gridswarm_add_library_folder(proof)
gridswarm_add_library_folder(report nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
gridswarm_add_library_folder(scripts ${CMAKE_DL_LIBS})
gridswarm_add_library_folder(search Threads::Threads)
gridswarm_add_library_folder(stats Boost::headers)
gridswarm_add_library_folder(study nlohmann_json::nlohmann_json Threads::Threads ${CMAKE_DL_LIBS})
gridswarm_add_library_folder(tables gridswarm::expat gridswarm::minizip)
gridswarm_add_library_folder(text nlohmann_json::nlohmann_json Iconv::Iconv)
gridswarm_add_library_folder(tune nlohmann_json::nlohmann_json)

gridswarm_optimise_lightly(host_import)
gridswarm_optimise_lightly(host_own)
gridswarm_optimise_lightly(host_report)
gridswarm_optimise_lightly(host_study)
gridswarm_optimise_lightly(host_tune)

gridswarm_embed_cases(embedded_cases "${PROJECT_SOURCE_DIR}")
target_sources(host_import PRIVATE "${embedded_cases}")
