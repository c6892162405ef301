# What `cmake --install` and `cpack` deliver. No installed file names the prefix, so it can be moved.
include(CMakePackageConfigHelpers)
set(data "${CMAKE_INSTALL_DATADIR}/masref")
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/masref")

install(TARGETS masref masref_library masoracle masreports
                masref_shared masoracle_shared masreports_shared
        EXPORT masref INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY ref/include/ oracle/include/ reports/include/ TYPE INCLUDE)
install(DIRECTORY cases examples r DESTINATION "${data}")
install(DIRECTORY schemas DESTINATION "${data}" OPTIONAL)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md TYPE DOC)

# The program writes its own manual page and the schema of its cases.
add_custom_command(OUTPUT masref.1 case.schema.json DEPENDS masref VERBATIM
                   COMMAND masref reference man -o masref.1
                   COMMAND masref reference schema -o case.schema.json)
add_custom_target(installable ALL DEPENDS masref.1 case.schema.json)
add_dependencies(installable masreports_shared)
install(FILES "${PROJECT_BINARY_DIR}/masref.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${PROJECT_BINARY_DIR}/case.schema.json" DESTINATION "${data}/schemas")

install(EXPORT masref NAMESPACE masref:: FILE masref-targets.cmake DESTINATION "${package}")
write_basic_package_version_file(masref-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/masref-config.cmake cmake/dependencies.cmake
              "${PROJECT_BINARY_DIR}/masref-config-version.cmake" DESTINATION "${package}")

function(masref_pkg_config name description requires private_libraries)
  set(folder "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig")
  file(RELATIVE_PATH headers "${folder}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  configure_file(cmake/library.pc.in ${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()
masref_pkg_config(masref "${PROJECT_DESCRIPTION}" "gsl libcjson"
                  "-lcsv -lmd -lnlopt -lz ${OpenMP_C_FLAGS}")
masref_pkg_config(masoracle "Checks results against masref" masref "")
masref_pkg_config(masreports "Reports of masref's results and checks" masoracle "")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The masref maintainers" CACHE STRING "The .deb's Maintainer field")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "masref computes the MAS fish population model, and checks other
implementations against it. This package holds the program, its libraries
and headers, and the suite of cases with known answers.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Only programs that are compiled against the libraries need these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgsl-dev, libcjson-dev, libcsv-dev, libmd-dev, libnlopt-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS r-base-core)
include(CPack)
