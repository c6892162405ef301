# Tests are found by their place and name (docs/testing.md), so adding one changes no file here.

file(GLOB case_folders CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/cases/*")
foreach(folder IN LISTS case_folders)
  if(IS_DIRECTORY "${folder}")
    get_filename_component(name "${folder}" NAME)
    add_test(NAME "case/${name}" COMMAND masref verify "${folder}")
    set_tests_properties("case/${name}" PROPERTIES LABELS case)
  endif()
endforeach()

# Built by the target `benchmarks`, into bench/ in the build folder.
add_custom_target(benchmarks DEPENDS masref)
file(GLOB benchmark_sources CONFIGURE_DEPENDS bench/*.c)
foreach(source IN LISTS benchmark_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(bench_${name} PRIVATE masreports)
  set_target_properties(bench_${name} PROPERTIES
                        OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bench")
  add_dependencies(benchmarks bench_${name})
endforeach()

if(NOT MASREF_TESTS)
  return()
endif()

find_library(CMOCKA_LIBRARY cmocka REQUIRED)
# Debian's modules belong to the system's Python, which may not be first on PATH.
find_program(MASREF_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . support "${PROJECT_SOURCE_DIR}/ref"
                           "${PROJECT_SOURCE_DIR}/oracle" "${PROJECT_SOURCE_DIR}/reports")
target_link_libraries(test_support PUBLIC masreports ${CMOCKA_LIBRARY})

set(MASREF_TEST_ENVIRONMENT
    "MASREF=$<TARGET_FILE:masref>"
    "MASREF_SOURCE=${PROJECT_SOURCE_DIR}"
    "MASREF_OUTSIDE_DATA=${MASREF_OUTSIDE_DATA}"
    "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli:${PROJECT_SOURCE_DIR}/oracle/python"
    "PYTHONDONTWRITEBYTECODE=1")

# masref_test(unit/curves/test_growth.c COMMAND...) is the test unit/curves/growth, label `unit`.
function(masref_test file)
  string(REGEX REPLACE "/test_([^/]*)\\.[a-zA-Z]+$" "/\\1" name "${file}")
  string(REGEX MATCH "^[^/]+" label "${file}")
  if(TEST "${name}")
    set(name "${file}")
  endif()
  set(guard)
  if(label STREQUAL "outside")
    set(guard sh "${PROJECT_SOURCE_DIR}/tests/support/with-outside-data")
  endif()
  add_test(NAME "${name}" COMMAND ${guard} ${ARGN})
  set_tests_properties("${name}" PROPERTIES
                       LABELS "${label}" ENVIRONMENT "${MASREF_TEST_ENVIRONMENT}" TIMEOUT 300
                       SKIP_RETURN_CODE 77 FAIL_REGULAR_EXPRESSION "Ran 0 tests")
endfunction()

# unit/curves/test_growth.c is built by the target unit_curves_test_growth.
file(GLOB_RECURSE c_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     unit/test_*.c property/test_*.c outside/test_*.c)
foreach(file IN LISTS c_tests)
  string(REGEX REPLACE "\\.c$" "" target "${file}")
  string(MAKE_C_IDENTIFIER "${target}" target)
  add_executable(${target} "${file}")
  target_link_libraries(${target} PRIVATE test_support)
  masref_test("${file}" $<TARGET_FILE:${target}>)
endforeach()

file(GLOB python_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     cli/test_*.py outside/test_*.py trials/test_*.py)
foreach(file IN LISTS python_tests)
  get_filename_component(folder "${CMAKE_CURRENT_SOURCE_DIR}/${file}" DIRECTORY)
  get_filename_component(name "${file}" NAME)
  masref_test("${file}" "${MASREF_PYTHON}" -m unittest discover -v -s "${folder}" -p "${name}")
endforeach()

file(GLOB further_tests CONFIGURE_DEPENDS */tests.cmake)
foreach(file IN LISTS further_tests)
  include("${file}")
endforeach()
