# Every .c file under a room belongs to that room's target.
function(masref_room target room)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${room}/*.c")
  target_sources(${target} PRIVATE ${sources})
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/${room}")
endfunction()

# A room as libNAME.a (`target`, masref::NAME_static) and as libNAME.so (NAME_shared, masref::NAME).
# It links to the library that it is ABOVE, or to those that it USES.
function(masref_library target name room)
  cmake_parse_arguments(PARSE_ARGV 3 its "" ABOVE USES)
  add_library(${target} STATIC)
  masref_room(${target} ${room})
  add_library(${name}_shared SHARED $<TARGET_OBJECTS:${target}>)
  # Public structs grow between minor versions, so those differ in their binary interface.
  set_target_properties(${name}_shared PROPERTIES
                        LINKER_LANGUAGE C INSTALL_RPATH $ORIGIN VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

  set(targets ${target} ${name}_shared)
  set(suffixes _static "")
  foreach(library suffix IN ZIP_LISTS targets suffixes)
    add_library(masref::${name}${suffix} ALIAS ${library})
    set_target_properties(${library} PROPERTIES OUTPUT_NAME ${name} EXPORT_NAME ${name}${suffix})
    target_include_directories(${library} PUBLIC
                               "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${room}/include>")
    target_link_libraries(${library} PUBLIC ${its_USES})
    if(its_ABOVE)
      target_link_libraries(${library} PUBLIC masref::${its_ABOVE}${suffix})
    endif()
  endforeach()
endfunction()
