add_executable(masref)
add_executable(masref::program ALIAS masref)
set_target_properties(masref PROPERTIES EXPORT_NAME program)
masref_room(masref cli)
target_link_libraries(masref PRIVATE masreports)

# The case suite of a program that is not installed, and the way to that of one that is.
file(RELATIVE_PATH installed_cases
     "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/masref/cases")
target_compile_definitions(masref PRIVATE MASREF_CASES="${PROJECT_SOURCE_DIR}/cases")
set_property(SOURCE cli/own_cases.c
             PROPERTY COMPILE_DEFINITIONS MASREF_INSTALLED_CASES="${installed_cases}")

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

# What `masref new` writes.
masref_embed(masref cli_starter_case examples/starter.json)
