# Finds the libraries that the build needs. Each folder links the imported targets that it uses.
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
set(unpacked "${PROJECT_BINARY_DIR}/dependencies")
# These are searched after the system's own folders.
list(APPEND CMAKE_SYSTEM_PREFIX_PATH "${unpacked}/usr" $ENV{CONDA_PREFIX})
set(missing_packages "")
set(GRIDSWARM_DEBIAN_PACKAGES "")

# Calls find_package with the arguments after `package`, unless a parent project has already defined `target`.
# `package` is the library's name in Debian.
macro(gridswarm_find target package)
  if(NOT TARGET ${target})
    find_package(${ARGN} QUIET)
  endif()
  if(NOT TARGET ${target} AND GRIDSWARM_DOWNLOAD)
    execute_process(COMMAND bash "${CMAKE_CURRENT_LIST_DIR}/unpack-packages" "${unpacked}" ${package})
    find_package(${ARGN} QUIET)
  endif()
  if(NOT TARGET ${target})
    list(APPEND missing_packages ${package})
  endif()
  list(APPEND GRIDSWARM_DEBIAN_PACKAGES ${package})
endmacro()

find_package(Threads REQUIRED)
gridswarm_find(fmt::fmt-header-only libfmt-dev fmt 9 CONFIG)
gridswarm_find(nlohmann_json::nlohmann_json nlohmann-json3-dev nlohmann_json 3.10 CONFIG)
gridswarm_find(Boost::headers libboost-dev Boost CONFIG)
gridswarm_find(Eigen3::Eigen libeigen3-dev Eigen3 CONFIG)
gridswarm_find(EXPAT::EXPAT libexpat1-dev EXPAT MODULE)
gridswarm_find(ZLIB::ZLIB zlib1g-dev ZLIB MODULE)
gridswarm_find(Minizip::Minizip libminizip-dev Minizip MODULE)
if(GRIDSWARM_VECTOR_TARGETS)
  gridswarm_find(hwy::hwy libhwy-dev hwy 1 CONFIG)
endif()
if(GRIDSWARM_PROGRAM)
  gridswarm_find(CLI11::CLI11 libcli11-dev CLI11 2 CONFIG)
endif()

if(missing_packages)
  list(JOIN missing_packages " " missing_packages)
  if(NOT GRIDSWARM_DOWNLOAD)
    set(or_download "or pass -DGRIDSWARM_DOWNLOAD=ON to unpack them into the build folder, which needs no root. ")
  endif()
  message(FATAL_ERROR "gridswarm cannot be built because some libraries are missing or too old. On Debian or Ubuntu, run\n"
                      "  sudo apt-get install ${missing_packages}\n${or_download}"
                      "On another system, install the same libraries (docs/reference/install.md lists them), and name "
                      "their prefix in CMAKE_PREFIX_PATH if it is an unusual one.")
endif()

# Defines gridswarm::NAME as the static archive that lies beside the library `found`, if there is one, and otherwise as
# `found` itself. What is installed then starts on a machine that has only the C and C++ runtimes. Asking find_package for
# the archive would change what a parent project finds, because the two share one cache.
function(gridswarm_prefer_static name found)
  add_library(gridswarm::${name} INTERFACE IMPORTED)
  set(archive "")
  get_target_property(imported ${found} IMPORTED)
  if(imported AND GRIDSWARM_STATIC_DEPENDENCIES)
    get_target_property(library ${found} LOCATION)
    string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive "${library}")
  endif()
  if(archive MATCHES "\\.a$" AND EXISTS "${archive}")
    target_include_directories(gridswarm::${name} INTERFACE $<TARGET_PROPERTY:${found},INTERFACE_INCLUDE_DIRECTORIES>)
    target_link_libraries(gridswarm::${name} INTERFACE "${archive}" ${ARGN})
  else()
    target_link_libraries(gridswarm::${name} INTERFACE ${found} ${ARGN})
  endif()
endfunction()

gridswarm_prefer_static(expat EXPAT::EXPAT)
gridswarm_prefer_static(zlib ZLIB::ZLIB)
gridswarm_prefer_static(minizip Minizip::Minizip gridswarm::zlib)

# Few systems have a static {fmt}. Its header-only form does the same job, but takes longer to compile.
add_library(gridswarm::fmt INTERFACE IMPORTED)
target_link_libraries(gridswarm::fmt INTERFACE $<IF:$<BOOL:${GRIDSWARM_STATIC_DEPENDENCIES}>,fmt::fmt-header-only,fmt::fmt>)

# Installs the licence of each library, where Debian's package supplies it. Further arguments go to install().
function(gridswarm_install_notices destination)
  foreach(package IN LISTS GRIDSWARM_DEBIAN_PACKAGES)
    find_file(notice_${package} "share/doc/${package}/copyright" PATHS "${unpacked}/usr" /usr NO_DEFAULT_PATH NO_CACHE)
    if(notice_${package})
      install(FILES "${notice_${package}}" DESTINATION "${destination}" RENAME "${package}.txt" ${ARGN})
    endif()
  endforeach()
endfunction()

# Part of the C library on Debian, but a library of its own where GNU libiconv's header comes first, as in conda.
find_package(Iconv REQUIRED)
