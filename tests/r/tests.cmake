# The package in r/, with its help pages, its vignette and its own tests.
masref_test(r/package "${CMAKE_CURRENT_LIST_DIR}/check-package")
set_tests_properties(r/package PROPERTIES COST 100)
