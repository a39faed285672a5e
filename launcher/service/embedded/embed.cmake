# Writes OUTPUT, a source file in which FUNCTION of embedded_files.hpp gives the files in FOLDER. Run it with `cmake -P`.
file(GLOB names RELATIVE ${FOLDER} ${FOLDER}/*)
set(entries "")
foreach(name ${names})
  file(READ ${FOLDER}/${name} digits HEX)
  file(SIZE ${FOLDER}/${name} size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${digits}")
  string(APPEND entries "      {\"${name}\", {\"${escaped}\", ${size}}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"launcher/service/embedded/embedded_files.hpp\"

#include <vector>

std::span<const almanac::service::EmbeddedFile> almanac::service::${FUNCTION}() {
  static const std::vector<EmbeddedFile> files{
${entries}  };
  return files;
}
")
