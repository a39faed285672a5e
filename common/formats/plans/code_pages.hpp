#pragma once

#include "common/formats/plans/problems.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

// What is known of a file that is not Unicode.
struct EncodingHints {
  std::string stated;              // By the plan's `encoding`, as iconv calls it.
  std::vector<std::string> names;  // That it should contain.
};

// iconv's name for a code page as people call it, if it knows that one.
std::optional<std::string> code_page_named(const std::string& name);

// The `encoding` that a YAML file states, found before its text can be decoded.
std::string encoding_stated_in(std::string_view bytes);

// Like `decode_source`, but a file in an old code page is read too. If none is stated, the one that shows the most of
// the expected names and gives likely words is taken, with a notice. Where that leaves doubt, the file is refused.
// No-break spaces and lone carriage returns become the usual kind.
SourceText decode_any_text(std::string name, std::string bytes, const Problems& problems,
                           const EncodingHints& hints = {});

}  // namespace almanac
