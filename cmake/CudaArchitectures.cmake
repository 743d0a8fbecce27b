# Sets `result` to nvcc's flag for every GPU from Volta on, given what `nvcc --list-gpu-code` prints.
#
# Each generation of GPUs gets machine code, because a driver that is older than the toolkit refuses PTX. Code for the
# first model of a generation runs on its later ones. All of it is assembled from one PTX, which is quicker than
# compiling for each, and which is kept for GPUs that the toolkit does not know yet.
function(gridswarm_architecture_flag result listing)
  string(REGEX MATCHALL "[0-9]+" capabilities "${listing}")
  list(SORT capabilities COMPARE NATURAL)
  set(codes "")
  set(last_generation 6)
  foreach(capability IN LISTS capabilities)
    math(EXPR generation "${capability} / 10")
    if(generation GREATER last_generation)
      list(APPEND codes ${capability})
      set(last_generation ${generation})
    endif()
  endforeach()
  list(GET codes 0 oldest)
  list(JOIN codes ",sm_" codes)
  set(${result} "--generate-code=arch=compute_${oldest},code=[compute_${oldest},sm_${codes}]" PARENT_SCOPE)
endfunction()
