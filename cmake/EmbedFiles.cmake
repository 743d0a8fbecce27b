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

# The headers that code may include when it is compiled at run time.
function(gridswarm_embed_kernel_headers result root)
  set(patterns built_in_*.hpp exported.hpp hooks*.hpp launch.hpp stage.hpp type_list.hpp)
  list(TRANSFORM patterns PREPEND kernels/registry/)
  foreach(folder lanes engine algorithms dispatch day grid commitment heat functions)
    list(APPEND patterns kernels/${folder}/*.hpp)
  endforeach()
  list(JOIN patterns "," patterns)
  gridswarm_embed(source embedded_headers "${root}" "${patterns}" kernels/compiler/embedded_headers.hpp
                  gridswarm::kernels::EmbeddedHeader gridswarm::kernels::embedded_headers)
  set(${result} "${source}" PARENT_SCOPE)
endfunction()

# The part of Highway that the vector targets include. A user who compiles code at run time need not have it.
function(gridswarm_embed_highway_headers result)
  get_target_property(hints hwy::hwy INTERFACE_INCLUDE_DIRECTORIES)
  list(TRANSFORM hints REPLACE "^\\$<BUILD_INTERFACE:(.*)>$" "\\1")
  find_path(folder hwy/highway.h HINTS ${hints} NO_CACHE REQUIRED)
  file(GLOB paths RELATIVE "${folder}" "${folder}/hwy/*.h" "${folder}/hwy/ops/*.h")
  set(other_processors arm)
  if(neon IN_LIST GRIDSWARM_VECTOR_TARGETS)
    set(other_processors "arm_sve|x86")
  endif()
  list(FILTER paths EXCLUDE REGEX "/ops/(${other_processors}|rvv|wasm|ppc|loongarch|emu128|scalar)")
  list(JOIN paths "," patterns)
  gridswarm_embed(source highway_headers "${folder}" "${patterns}" kernels/compiler/embedded_headers.hpp
                  gridswarm::kernels::EmbeddedHeader gridswarm::kernels::embedded_highway_headers)
  set(${result} "${source}" PARENT_SCOPE)
endfunction()
