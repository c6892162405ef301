# masref with too little memory or time. The sanitizers need their own allocator and vast address space.
if(MASREF_SANITIZE)
  return()
endif()

add_library(fault MODULE "${CMAKE_CURRENT_LIST_DIR}/fault.c")
file(GLOB limit_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_LIST_DIR}"
     "${CMAKE_CURRENT_LIST_DIR}/test_*.py")
foreach(file IN LISTS limit_tests)
  masref_test("limits/${file}" env "MASREF_FAULT_LIBRARY=$<TARGET_FILE:fault>" "${MASREF_PYTHON}"
              -m unittest discover -v -s "${CMAKE_CURRENT_LIST_DIR}" -p "${file}")
endforeach()
