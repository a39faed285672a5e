file(GLOB definitions CONFIGURE_DEPENDS *.proto)
set(generated ${PROJECT_BINARY_DIR}/generated)
set(outputs)
foreach(definition ${definitions})
  get_filename_component(name ${definition} NAME_WE)
  list(APPEND outputs ${generated}/proto/${name}.pb.cc ${generated}/proto/${name}.pb.h)
endforeach()
file(MAKE_DIRECTORY ${generated})
add_custom_command(OUTPUT ${outputs} DEPENDS ${definitions} COMMENT "Compiling the protobuf definitions"
                   COMMAND protobuf::protoc -I ${PROJECT_SOURCE_DIR} --cpp_out ${generated} ${definitions})

add_library(almanac_proto STATIC ${outputs})
set_target_properties(almanac_proto PROPERTIES UNITY_BUILD OFF)  # The generated files reuse names.
target_compile_options(almanac_proto PRIVATE -w)
list(FILTER outputs INCLUDE REGEX "/(config|report|settings)\\.pb\\.cc$")
set_source_files_properties(${outputs} PROPERTIES COMPILE_OPTIONS ${ALMANAC_COLD})
target_include_directories(almanac_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
target_link_libraries(almanac_proto PUBLIC protobuf::libprotobuf)
