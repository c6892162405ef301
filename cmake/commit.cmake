# Gives reports the commit that they were built from. Every build runs this file as a script, which
# rewrites one small source file only when the answer has changed.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  find_package(Git QUIET)
  add_custom_target(masref_commit BYPRODUCTS "${PROJECT_BINARY_DIR}/commit.c" VERBATIM
                    COMMENT "Noting the commit"
                    COMMAND "${CMAKE_COMMAND}" "-DGIT=${GIT_EXECUTABLE}" "-DSOURCE=${PROJECT_SOURCE_DIR}"
                            "-DOUTPUT=${PROJECT_BINARY_DIR}/commit.c" -P "${CMAKE_CURRENT_LIST_FILE}")
  target_sources(masreports PRIVATE "${PROJECT_BINARY_DIR}/commit.c")
  add_dependencies(masreports masref_commit)
  return()
endif()

cmake_minimum_required(VERSION 3.20)
set(commit "unknown: not built from a Git checkout")
# Without the test, an unpacked copy would take the commit of a repository that it happens to be in.
if(GIT AND EXISTS "${SOURCE}/.git")
  execute_process(COMMAND "${GIT}" -C "${SOURCE}" rev-parse HEAD RESULT_VARIABLE failed
                  OUTPUT_VARIABLE hash OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(COMMAND "${GIT}" -C "${SOURCE}" --no-optional-locks status --porcelain -uno
                  OUTPUT_VARIABLE changes ERROR_QUIET)
  if(NOT failed AND changes)
    set(commit "${hash}, with changes")
  elseif(NOT failed)
    set(commit "${hash}")
  endif()
endif()
file(CONFIGURE OUTPUT "${OUTPUT}" CONTENT "const char mas_build_commit[] = \"@commit@\";\n" @ONLY)
