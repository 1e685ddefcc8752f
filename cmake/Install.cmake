include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/hlcp")
set_target_properties(hlcp_core PROPERTIES EXPORT_NAME core)
set_target_properties(hlcp_proofs_check PROPERTIES EXPORT_NAME hlcp)

install(TARGETS hlcp)
install(PROGRAMS scripts/hlcp-submit TYPE BIN)
install(TARGETS hlcp_core hlcp_proofs_check EXPORT hlcp_targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY core/include/ proofs_check/include/ TYPE INCLUDE)
install(EXPORT hlcp_targets NAMESPACE hlcp:: FILE hlcpTargets.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(hlcpConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/hlcpConfig.cmake cmake/Libraries.cmake "${PROJECT_BINARY_DIR}/hlcpConfigVersion.cmake"
        DESTINATION "${package_folder}")

# The manual links to these files by their place in the source tree.
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
foreach(part IN ITEMS proofs_check experiments)
  install(DIRECTORY ${part}/files DESTINATION "${CMAKE_INSTALL_DOCDIR}/${part}")
endforeach()
install(DIRECTORY proofs_check/coq/library DESTINATION "${CMAKE_INSTALL_DOCDIR}/proofs_check/coq")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The hlcp developers")
set(CPACK_PACKAGE_DESCRIPTION "Runs, proves and refutes the claims of papers on interior-point methods.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, graphviz, qepcad")
# Only a program that links the library needs these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgmp-dev, libmpfr-dev, libmpfi-dev, libflint-dev, libz3-dev, libmatio-dev, \
libhdf5-dev, libhwy-dev, libzip-dev, libsuitesparse-dev, libfmt-dev, libtomlplusplus-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS slurm-client)
if(HLCP_NATIVE)
  # Such a package runs only on processors like this one. scripts/package builds the portable one.
  set(CPACK_DEBIAN_PACKAGE_VERSION "${PROJECT_VERSION}+native")
endif()
include(CPack)
