# Sanitized libraries cannot be linked into an ordinary program. ci/package has the slow checks.
if(NOT MASREF_SANITIZE)
  add_test(NAME install/prefix COMMAND "${CMAKE_CURRENT_LIST_DIR}/prefix" "${PROJECT_BINARY_DIR}")
  set_tests_properties(install/prefix PROPERTIES LABELS install ENVIRONMENT
    "CC=${CMAKE_C_COMPILER};CFLAGS=${CMAKE_C_FLAGS};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
  add_test(NAME install/from-cpp COMMAND "${CMAKE_CURRENT_LIST_DIR}/from-cpp" "${PROJECT_BINARY_DIR}")
  set_tests_properties(install/from-cpp PROPERTIES LABELS install SKIP_RETURN_CODE 77)
endif()

# Gives the linter the flags for that program.
add_library(consumer OBJECT EXCLUDE_FROM_ALL "${CMAKE_CURRENT_LIST_DIR}/consumer/main.c")
target_link_libraries(consumer PRIVATE masoracle)
