install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME launcher)
install(FILES almanac.service almanac-sync@.service almanac-sync@.timer DESTINATION lib/systemd/system)
install(FILES nginx.conf DESTINATION ${CMAKE_INSTALL_DATADIR}/almanac)
add_custom_command(OUTPUT launcher.1 DEPENDS launcher agent_host launcher.1.in man_page.sh VERBATIM
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/man_page.sh $<TARGET_FILE_DIR:launcher> launcher.1)
add_custom_target(man_page ALL DEPENDS launcher.1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/launcher.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
foreach(program agent_host event_agent representation_agent synchronizer_agent)
  # Bash loads a completion by the name of the command.
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${program})
  file(CONFIGURE OUTPUT ${program}.1 CONTENT ".so man1/launcher.1\n")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${program}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endforeach()

# The engine, for other people's programs. The .deb leaves it out, since it needs all that building almanac needs.
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/almanac)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/almanac)
install(TARGETS almanac_engine almanac_jobs almanac_solvers almanac_agents almanac_plans almanac_calendars almanac_results
                almanac_core almanac_proto
        EXPORT almanacTargets ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/almanac COMPONENT library INCLUDES DESTINATION ${headers})
install(DIRECTORY ../common ../agents ../launcher ../proto ${PROJECT_BINARY_DIR}/generated/proto DESTINATION ${headers}
        COMPONENT library FILES_MATCHING REGEX "\\.(hpp|h|proto)$" PATTERN page EXCLUDE)
install(EXPORT almanacTargets DESTINATION ${package} COMPONENT library)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(almanacConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES almanacConfig.cmake dependencies.cmake programs_directory.cpp ${CMAKE_CURRENT_BINARY_DIR}/almanacConfigVersion.cmake
        DESTINATION ${package} COMPONENT library)

set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};almanac;Unspecified;/")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The almanac authors")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gnuplot-nox)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Places many meetings at once, by negotiation among agents over ZeroMQ.")
include(CPack)
