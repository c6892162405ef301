# The fuzz targets. ci/fuzz links them to libFuzzer; here they replay the inputs that are kept.
option(MASREF_FUZZ "Link the fuzz targets to libFuzzer (needs clang)" OFF)

file(GLOB fuzz_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.c")
if(MASREF_FUZZ)
  list(FILTER fuzz_sources EXCLUDE REGEX "/replay\\.c$")
endif()
add_executable(fuzz ${fuzz_sources} "$<FILTER:$<TARGET_OBJECTS:masref>,EXCLUDE,/main\\.c\\.>")
target_include_directories(fuzz PRIVATE "${PROJECT_SOURCE_DIR}/cli" "${PROJECT_SOURCE_DIR}/ref"
                           "${PROJECT_SOURCE_DIR}/oracle")
target_compile_definitions(fuzz PRIVATE FUZZ_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(fuzz PRIVATE masreports)
target_link_options(fuzz PRIVATE $<$<BOOL:${MASREF_FUZZ}>:-fsanitize=fuzzer>)
set_target_properties(fuzz PROPERTIES OUTPUT_NAME fuzzer)

file(GLOB fuzz_folders CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/inputs/*")
foreach(folder IN LISTS fuzz_folders)
  get_filename_component(name "${folder}" NAME)
  file(GLOB inputs CONFIGURE_DEPENDS "${folder}/*")
  add_test(NAME "fuzz/${name}" COMMAND fuzz ${inputs})
  set_tests_properties("fuzz/${name}" PROPERTIES
                       LABELS fuzz ENVIRONMENT "MASREF_FUZZ_TARGET=${name}" TIMEOUT 60)
endforeach()
