add_executable(browser_awkward browser/awkward.c)
target_link_libraries(browser_awkward PRIVATE masreports)
masref_test(browser/test_pages.py "${MASREF_PYTHON}" "${CMAKE_CURRENT_LIST_DIR}/test_pages.py"
            $<TARGET_FILE:browser_awkward>)

add_executable(browser_review browser/review.c)
target_link_libraries(browser_review PRIVATE masreports)
masref_test(browser/test_review.py "${MASREF_PYTHON}" "${CMAKE_CURRENT_LIST_DIR}/test_review.py"
            $<TARGET_FILE:browser_review>)
