# Another project, which uses an installed masref or, given MASREF_URL, fetches and builds it.
cmake_minimum_required(VERSION 3.20)
project(consumer LANGUAGES C)

if(MASREF_URL)
  include(FetchContent)
  FetchContent_Declare(masref GIT_REPOSITORY "${MASREF_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(masref)
else()
  find_package(masref 0.1 REQUIRED)
endif()

add_executable(with_shared main.c)
target_link_libraries(with_shared PRIVATE masref::masoracle)
add_executable(with_static main.c)
target_link_libraries(with_static PRIVATE masref::masoracle_static)
