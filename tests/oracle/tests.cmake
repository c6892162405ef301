# The R implementation, live against the C, on every JSON case whose command is `run`.
file(GLOB r_cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/cases/*/case.json")
foreach(r_case IN LISTS r_cases)
  get_filename_component(r_folder "${r_case}" DIRECTORY)
  get_filename_component(r_name "${r_folder}" NAME)
  file(READ "${r_folder}/about.json" r_about)
  string(JSON r_command ERROR_VARIABLE r_no_command GET "${r_about}" command 0)
  # The core cases are many, and hold nothing that the others lack.
  if((r_no_command OR r_command STREQUAL "run") AND NOT r_name MATCHES "^core-")
    add_test(NAME "r/${r_name}"
             COMMAND "${CMAKE_CURRENT_LIST_DIR}/against-r" $<TARGET_FILE:masref> "${r_case}")
    set_tests_properties("r/${r_name}" PROPERTIES LABELS r)
  endif()
endforeach()

# The same on random cases.
add_executable(random_cases "${CMAKE_CURRENT_LIST_DIR}/random_cases.c")
target_link_libraries(random_cases PRIVATE masoracle)
foreach(job IN ITEMS "run;50" "objective;20" "refpoints;20" "refine;6;4" "surface;6;4"
                     "by_area;6;4" "forecast;12" "f_reference;12;4")
  list(GET job 0 command)
  add_test(NAME r/random_${command} COMMAND "${MASREF_PYTHON}"
           "${CMAKE_CURRENT_LIST_DIR}/random_against_r.py" $<TARGET_FILE:random_cases> ${job})
  set_tests_properties(r/random_${command} PROPERTIES
                       LABELS r ENVIRONMENT "${MASREF_TEST_ENVIRONMENT}" COST 100)
endforeach()

# The plain functions against R's own.
add_test(NAME r/functions COMMAND Rscript "${CMAKE_CURRENT_LIST_DIR}/functions.R")
set_tests_properties(r/functions PROPERTIES LABELS r ENVIRONMENT "${MASREF_TEST_ENVIRONMENT}")

# Each test_NAME.R checks the program live.
file(GLOB r_tests CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/test_*.R")
foreach(file IN LISTS r_tests)
  get_filename_component(name "${file}" NAME)
  masref_test("r/${name}" Rscript "${file}")
endforeach()

# The R implementation as the worked adapter.
add_test(NAME r/adapter
         COMMAND masref verify --tag iterate
                 --with "Rscript '${PROJECT_SOURCE_DIR}/oracle/r/masref.R' run {case} {out}")
set_tests_properties(r/adapter PROPERTIES LABELS r)
