#pragma once

#include <string>
#include <string_view>

namespace almanac {

// For an element's content, or an attribute in double quotes.
std::string html_escaped(std::string_view text);

// A mail's text as a page. Its first line is the heading, an empty line ends a paragraph, indented lines make a list,
// and a line that is a web address is a link. Nothing else in the text has any meaning, so users' text stays text.
std::string html_of(std::string_view text);

}  // namespace almanac
