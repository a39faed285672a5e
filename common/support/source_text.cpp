#include "common/support/source_text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

using namespace std::string_view_literals;

// Without a mark, the zero bytes of the first character show its width and order.
const char* wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes[0] == 0) return "UTF-16BE";
  if (bytes.substr(1, 3) == "\0\0\0"sv) return "UTF-32LE";
  return bytes[1] == 0 ? "UTF-16LE" : nullptr;
}

// Converts as far as it can, and returns whether that was all.
bool convert(std::string bytes, const char* encoding, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return false;
  char* unread = bytes.data();
  std::size_t left = bytes.size();
  for (bool advanced = true; left > 0 && advanced;) {
    std::array<char, 65536> block{};
    char* written = block.data();
    std::size_t room = block.size();
    iconv(converter, &unread, &left, &written, &room);
    text.append(block.data(), written);
    advanced = written != block.data();
  }
  iconv_close(converter);
  return left == 0;
}

}  // namespace

std::string SourceText::place(std::size_t offset) const {
  const std::string_view before = std::string_view(text).substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto column = std::ranges::count_if(line, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
  return fmt::format("{}:{}:{}", name, std::ranges::count(before, '\n') + 1, column + 1);
}

std::optional<std::string> transcoded(std::string bytes, const char* encoding) {
  std::string text;
  return convert(std::move(bytes), encoding, text) ? std::optional(text) : std::nullopt;
}

SourceText narrowed_source(std::string name, std::string bytes) {
  SourceText source{std::move(name), std::move(bytes)};
  if (const char* encoding = wide_encoding_of(source.text);
      encoding != nullptr && !convert(std::exchange(source.text, {}), encoding, source.text)) {
    throw InputError("{}: the {} text is damaged or cut off here. Save the file again, as UTF-8.",
                     source.place(source.text.size()), encoding);
  }
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  while (source.text.starts_with(kMark)) source.text.erase(0, kMark.size());
  return source;
}

SourceText decode_source(std::string name, std::string bytes) {
  SourceText source = narrowed_source(std::move(name), std::move(bytes));
  if (const auto offset = find_invalid_utf8(source.text)) {
    throw InputError("{}: the byte 0x{:02X} is not UTF-8; the file may be in an old code page. Save it as UTF-8.",
                     source.place(*offset), static_cast<unsigned char>(source.text[*offset]));
  }
  return source;
}

SourceText read_source(const Path& path, std::size_t most_bytes) {
  return decode_source(shown(path), read_file(path, most_bytes));
}

}  // namespace almanac
