#include "common/formats/xml/xml_reader.hpp"

#include <expat.h>

#include <memory>

namespace almanac {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

struct XmlParse {
  // An exception must not unwind through expat, which is C.
  template <class Step>
  static void run(void* self, Step&& step) {
    auto& reading = *static_cast<XmlParse*>(self);
    if (reading.thrown || reading.fault) return;
    try {
      step(reading);
    } catch (...) {
      reading.thrown = std::current_exception();
    }
    if (reading.thrown || reading.fault) XML_StopParser(reading.parser, XML_FALSE);
  }

  XML_Parser parser;
  const XmlHandlers& handlers;
  std::exception_ptr thrown;
  std::optional<std::string> fault;
  std::size_t depth = 0;
};

}  // namespace

std::string_view XmlTag::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == wanted) return pair[1];
  }
  return {};
}

std::optional<std::string> read_xml(std::string_view document, const XmlHandlers& handlers) {
  constexpr std::size_t kDeepest = 100;
  constexpr std::size_t kBlock = std::size_t{1} << 20U;
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  XmlParse state{parser.get(), handlers};
  XML_SetUserData(parser.get(), &state);
  XML_SetElementHandler(
      parser.get(),
      [](void* self, const char* name, const char** attributes) {
        XmlParse::run(self, [&](XmlParse& reading) {
          if (++reading.depth > kDeepest) reading.fault = "its elements are nested too deeply";
          reading.handlers.begin({local_name(name), attributes});
        });
      },
      [](void* self, const char* name) {
        XmlParse::run(self, [&](XmlParse& reading) {
          --reading.depth;
          reading.handlers.end(local_name(name));
        });
      });
  XML_SetCharacterDataHandler(parser.get(), [](void* self, const char* text, int size) {
    XmlParse::run(self, [&](XmlParse& reading) { reading.handlers.text({text, static_cast<std::size_t>(size)}); });
  });
  XML_SetStartDoctypeDeclHandler(parser.get(), [](void* self, const char*, const char*, const char*, int) {
    XmlParse::run(self, [](XmlParse& reading) { reading.fault = "it has a DOCTYPE"; });
  });
  for (std::size_t at = 0; at <= document.size(); at += kBlock) {
    const std::string_view block = document.substr(at, kBlock);
    const XML_Status status =
        XML_Parse(parser.get(), block.data(), static_cast<int>(block.size()), block.size() < kBlock ? 1 : 0);
    if (state.thrown) std::rethrow_exception(state.thrown);
    if (status != XML_STATUS_OK) return state.fault.value_or(XML_ErrorString(XML_GetErrorCode(parser.get())));
    // expat keeps a tag whole, with all of its attributes.
    if (XML_GetCurrentByteIndex(parser.get()) + static_cast<XML_Index>(kBlock) < static_cast<XML_Index>(at))
      return "a tag is too long";
  }
  return std::nullopt;
}

}  // namespace almanac
