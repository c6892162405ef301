# Gives `target` the text of `file` as the C string `name`. Whatever matches the regular expression
# WITHOUT is left out.
function(masref_embed target name file)
  cmake_parse_arguments(PARSE_ARGV 3 its "" WITHOUT "")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
  file(READ "${file}" text)
  if(DEFINED its_WITHOUT)
    string(REGEX REPLACE "${its_WITHOUT}" "" text "${text}")
  endif()
  string(HEX "${text}" bytes)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  file(CONFIGURE OUTPUT ${name}.c CONTENT "const char @name@[] = {@bytes@ 0};\n" @ONLY)
  target_sources(${target} PRIVATE "${PROJECT_BINARY_DIR}/${name}.c")
endfunction()
