# Writes OUTPUT, a C++ file that holds the text of each file under FOLDER that matches one of the PATTERNS. It defines
# FUNCTION, which HEADER declares, and which gives a span of TYPE: each file's path and its text. Run with cmake -P.
string(REPLACE "," ";" patterns "${PATTERNS}")
list(TRANSFORM patterns PREPEND "${FOLDER}/")
file(GLOB_RECURSE paths RELATIVE "${FOLDER}" ${patterns})
list(SORT paths)
set(entries "")
foreach(path IN LISTS paths)
  file(READ "${FOLDER}/${path}" text)
  string(APPEND entries "      {\"${path}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"${HEADER}\"

std::span<const ${TYPE}> ${FUNCTION}() {
  using namespace std::string_view_literals;
  static constexpr ${TYPE} kFiles[] = {
${entries}  };
  return kFiles;
}
")
