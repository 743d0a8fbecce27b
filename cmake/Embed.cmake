# Writes OUTPUT, a C++ file that holds every JSON file under FOLDER (see host/import/embedded.hpp). Run with cmake -P.
file(GLOB_RECURSE paths RELATIVE "${FOLDER}" "${FOLDER}/*.json")
list(TRANSFORM paths REPLACE "\\.json$" "")
list(SORT paths COMPARE NATURAL)
set(entries "")
foreach(path IN LISTS paths)
  file(READ "${FOLDER}/${path}.json" text)
  string(APPEND entries "      {\"${path}.json\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"host/import/embedded.hpp\"

std::span<const gridswarm::imports::EmbeddedFile> gridswarm::imports::embedded_files() {
  static constexpr EmbeddedFile kFiles[] = {
${entries}  };
  return kFiles;
}
")
