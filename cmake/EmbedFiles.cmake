# Rules that compile files into the library as text, through Embed.cmake. Each sets `result` to the source to compile.

function(gridswarm_embed result name folder patterns header type function)
  string(REPLACE "," ";" globs "${patterns}")
  list(TRANSFORM globs PREPEND "${folder}/")
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${globs})
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Embed.cmake")
  set(source "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
  add_custom_command(
    OUTPUT "${source}"
    COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${folder}" "-DPATTERNS=${patterns}" "-DHEADER=${header}" "-DTYPE=${type}"
            "-DFUNCTION=${function}" "-DOUTPUT=${source}" -P "${script}"
    DEPENDS ${files} "${script}"
    VERBATIM)
  set_source_files_properties("${source}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  set(${result} "${source}" PARENT_SCOPE)
endfunction()

# The built-in cases and plans.
function(gridswarm_embed_cases result root)
  gridswarm_embed(source embedded "${root}/cases" *.json host/import/embedded.hpp gridswarm::imports::EmbeddedFile
                  gridswarm::imports::embedded_files)
  set(${result} "${source}" PARENT_SCOPE)
endfunction()

# The headers that NVRTC may include.
function(gridswarm_embed_kernel_headers result root)
  set(patterns kernels/registry/built_in_*.hpp kernels/registry/type_list.hpp)
  foreach(folder lanes engine algorithms dispatch day functions)
    list(APPEND patterns kernels/${folder}/*.hpp)
  endforeach()
  list(JOIN patterns "," patterns)
  gridswarm_embed(source embedded_headers "${root}" "${patterns}" kernels/gpu/embedded_headers.hpp
                  gridswarm::kernels::EmbeddedHeader gridswarm::kernels::embedded_headers)
  set(${result} "${source}" PARENT_SCOPE)
endfunction()
