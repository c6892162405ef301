# The sanitizers already see these commands in the other tests. ci/docs adds the slow blocks.
if(NOT MASREF_SANITIZE)
  masref_test(docs/test_manual.py "${MASREF_PYTHON}" -m unittest discover -v
              -s "${CMAKE_CURRENT_LIST_DIR}")
endif()
