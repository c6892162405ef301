cmake_minimum_required(VERSION 3.20)
project(masref VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "A plain reference for the Metapopulation Assessment System")

option(MASREF_TESTS "Build the unit and property tests (needs cmocka)" OFF)
option(MASREF_WERROR "Treat compiler warnings as errors" OFF)
option(MASREF_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
set(MASREF_OUTSIDE_DATA "${PROJECT_SOURCE_DIR}/../shared/outside"
    CACHE PATH "Other programs' files, for the tests labelled 'outside'")

if(NOT CMAKE_BUILD_TYPE AND PROJECT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# No contraction: a*b+c is rounded twice on every processor, as it is in R.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wshadow -Wno-unknown-pragmas
                    $<$<BOOL:${MASREF_WERROR}>:-Werror>)
add_compile_definitions(_XOPEN_SOURCE=700)
if(MASREF_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(GSL REQUIRED)
find_package(OpenMP COMPONENTS C)
find_library(CJSON_LIBRARY cjson REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
find_library(NLOPT_LIBRARY nlopt REQUIRED)

# Every .c file under a room belongs to that room's target.
function(masref_room target room)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${room}/*.c")
  target_sources(${target} PRIVATE ${sources})
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/${room}")
  if(IS_DIRECTORY "${PROJECT_SOURCE_DIR}/${room}/include")
    target_include_directories(${target} PUBLIC "${PROJECT_SOURCE_DIR}/${room}/include")
  endif()
endfunction()

# Imports run one way: cli -> reports -> oracle -> ref.
add_library(masref_library)
set_target_properties(masref_library PROPERTIES OUTPUT_NAME masref)
masref_room(masref_library ref)
target_compile_definitions(masref_library PRIVATE MASREF_VERSION="${PROJECT_VERSION}")
target_link_libraries(masref_library PUBLIC GSL::gsl ${CJSON_LIBRARY} ${CSV_LIBRARY} ${NLOPT_LIBRARY} m
                      $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_C>)

add_library(masoracle)
masref_room(masoracle oracle)
target_link_libraries(masoracle PUBLIC masref_library)

add_library(masreports)
masref_room(masreports reports)
target_link_libraries(masreports PUBLIC masoracle)
include(cmake/commit.cmake)

add_executable(masref)
masref_room(masref cli)
target_link_libraries(masref PRIVATE masreports)
target_compile_definitions(masref PRIVATE MASREF_CASES="${PROJECT_SOURCE_DIR}/cases")

# cli/commands/NAME.c defines cli_NAME_command; the list of them is written here.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/cli/commands" cli/commands/*.c)
list(TRANSFORM commands REPLACE "(.*)\\.c" "cli_\\1_command")
list(JOIN commands ", " declared)
list(JOIN commands ", &" listed)
file(CONFIGURE OUTPUT commands.c CONTENT [[
#include "cli.h"
extern const cli_command @declared@;
const cli_command *const cli_commands[] = {&@listed@, NULL};
]] @ONLY)
target_sources(masref PRIVATE "${PROJECT_BINARY_DIR}/commands.c")

enable_testing()
add_subdirectory(tests)
