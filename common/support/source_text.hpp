#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "common/support/files.hpp"

namespace almanac {

// A user's file as UTF-8, with the name that errors call it by.
struct SourceText {
  std::string name;
  std::string text;

  // "name:line:column"
  std::string place(std::size_t offset) const;
};

// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
SourceText decode_source(std::string name, std::string bytes);

// Like `decode_source`, but bytes that are not UTF-8 are let through.
SourceText narrowed_source(std::string name, std::string bytes);

// The bytes as UTF-8; nothing if they are not of that encoding.
std::optional<std::string> transcoded(std::string bytes, const char* encoding);

SourceText read_source(const Path& path, std::size_t most_bytes);

}  // namespace almanac
