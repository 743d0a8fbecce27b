# The libraries that the build needs. They are headers or are linked statically, so that what we install needs none.
find_package(Threads REQUIRED)

# Each is PACKAGE:HEADER or PACKAGE:HEADER:LIBRARY, by its name in Debian. Libraries are in the order of linking.
set(dependencies libfmt-dev:fmt/core.h nlohmann-json3-dev:nlohmann/json.hpp
                 libboost-dev:boost/math/special_functions/beta.hpp libexpat1-dev:expat.h:expat
                 libminizip-dev:minizip/unzip.h:minizip zlib1g-dev:zlib.h:z)
if(GRIDSWARM_SIMD AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(GRIDSWARM_X86_TARGETS ON)
  list(APPEND dependencies libhwy-dev:hwy/highway.h)
endif()
if(GRIDSWARM_PROGRAM)
  list(APPEND dependencies libcli11-dev:CLI/CLI.hpp)
endif()
set(unpacked "${PROJECT_BINARY_DIR}/dependencies")

# Sets `missing`, `include_folders`, `libraries`, and `notices`: the licence texts that came with the packages.
macro(gridswarm_find_dependencies)
  foreach(list missing include_folders libraries notices)
    set(${list} "")
  endforeach()
  set(prefixes "${unpacked}/usr" ENV CONDA_PREFIX)
  foreach(dependency IN LISTS dependencies)
    string(REGEX MATCH "^([^:]+):([^:]+):?(.*)$" parts "${dependency}")
    set(package "${CMAKE_MATCH_1}")
    set(header "${CMAKE_MATCH_2}")
    set(name "${CMAKE_MATCH_3}")
    set(folder folder-NOTFOUND)
    set(library library-NOTFOUND)
    find_path(folder "${header}" PATHS ${prefixes} PATH_SUFFIXES include NO_CACHE)
    if(name)
      find_library(library NAMES lib${name}.a ${name} PATHS ${prefixes}
                   PATH_SUFFIXES lib lib/${CMAKE_LIBRARY_ARCHITECTURE} NO_CACHE)
      list(APPEND libraries "${library}")
    endif()
    if(NOT folder OR (name AND NOT library))
      list(APPEND missing ${package})
    endif()
    list(APPEND include_folders "${folder}")
    file(GLOB notice "${folder}/../share/doc/${package}/copyright")
    list(APPEND notices ${notice})
  endforeach()
endmacro()

gridswarm_find_dependencies()
if(missing AND GRIDSWARM_DOWNLOAD)
  execute_process(COMMAND bash "${CMAKE_CURRENT_LIST_DIR}/unpack-packages" "${unpacked}" ${missing})
  gridswarm_find_dependencies()
endif()
if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "gridswarm cannot be built without some libraries. On Debian or Ubuntu, run\n"
                      "  sudo apt-get install ${missing}\n"
                      "Elsewhere, install your system's equivalents of those (docs/reference/install.md lists the projects), "
                      "and name their prefix in CMAKE_PREFIX_PATH if it is an unusual one.")
endif()
set(GRIDSWARM_NOTICES ${notices})
target_include_directories(gridswarm_options SYSTEM INTERFACE ${include_folders})
target_link_libraries(gridswarm PRIVATE ${libraries} Threads::Threads ${CMAKE_DL_LIBS})

function(gridswarm_install_notices destination)
  foreach(notice IN LISTS GRIDSWARM_NOTICES)
    string(REGEX MATCH "([^/]+)/copyright$" package "${notice}")
    install(FILES "${notice}" DESTINATION "${destination}" RENAME "${CMAKE_MATCH_1}.txt" ${ARGN})
  endforeach()
endfunction()

# Debian has no static fmt, and its header-only form adds seconds to every unit. So its functions are compiled once,
# for the version whose list of them we know.
list(GET include_folders 0 fmt_folder)
file(STRINGS "${fmt_folder}/fmt/core.h" is_fmt_9 REGEX "^#define FMT_VERSION 901[0-9][0-9]$")
if(is_fmt_9)
  target_sources(gridswarm PRIVATE "${CMAKE_CURRENT_LIST_DIR}/fmt9.cpp")
else()
  target_compile_definitions(gridswarm_options INTERFACE FMT_HEADER_ONLY FMT_DEPRECATED_HEAVY_CORE)
endif()
