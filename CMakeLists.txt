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
# The same objects serve the static and the shared libraries.
add_compile_options(-ffp-contract=off -fPIC -fno-semantic-interposition
                    -Wall -Wextra -Wshadow -Wno-unknown-pragmas $<$<BOOL:${MASREF_WERROR}>:-Werror>)
add_compile_definitions(_XOPEN_SOURCE=700)
if(MASREF_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/rooms.cmake)
include(cmake/embed.cmake)

# Imports run one way: cli -> reports -> oracle -> ref.
masref_library(masref_library masref ref USES ${MASREF_DEPENDENCIES})
masref_library(masoracle masoracle oracle ABOVE masref)
masref_library(masreports masreports reports ABOVE masoracle)
target_compile_definitions(masref_library PRIVATE MASREF_VERSION="${PROJECT_VERSION}")
masref_embed(masreports mas_page_style reports/html/style.css WITHOUT "/\\*[^*]*\\*/\n")
include(cmake/commit.cmake)
include(cmake/program.cmake)

# A project that fetches this one gets neither its tests nor its packaging.
if(PROJECT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
  include(cmake/install.cmake)
  enable_testing()
  add_subdirectory(tests)
endif()
