# The readers and writers again in Turkish, which has decimal commas and an I that is not a capital i.
add_test(NAME locale/turkish WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}"
         COMMAND sh -c [[localedef -i tr_TR -f ISO-8859-9 ./tr_TR && LOCPATH=$PWD exec "$0" tr_TR]]
                 $<TARGET_FILE:unit_base_test_saved_forms>)
set_tests_properties(locale/turkish PROPERTIES LABELS unit
                     ENVIRONMENT "${MASREF_TEST_ENVIRONMENT}")
