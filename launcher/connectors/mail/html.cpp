#include "launcher/connectors/mail/html.hpp"

#include <fmt/format.h>

#include <utility>

#include "common/support/links.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string line_as_html(std::string_view line) {
  const bool is_web_address = (line.starts_with("https://") || line.starts_with("http://")) && is_link(line);
  return is_web_address ? fmt::format(R"(<a href="{0}">{0}</a>)", html_escaped(line)) : html_escaped(line);
}

}  // namespace

std::string html_escaped(std::string_view text) {
  std::string html(text);
  for (const auto& [mark, entity] :
       {std::pair("&", "&amp;"), std::pair("<", "&lt;"), std::pair(">", "&gt;"), std::pair("\"", "&quot;")})
    html = replaced(html, mark, entity);
  return html;
}

std::string html_of(std::string_view text) {
  const std::vector<std::string> lines = split(text, '\n');
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>{0}</title></head>\n"
      "<body style=\"font-family: sans-serif; line-height: 1.45; max-width: 42em\">\n<h2 style=\"font-size: "
      "1.15em\">{0}</h2>\n",
      html_escaped(lines.front()));
  std::string_view open;  // The element that the last line is in, if any.
  const auto enter = [&](std::string_view element) {
    if (element == open) return false;
    if (!open.empty()) html += fmt::format("</{}>\n", open);
    if (!element.empty()) html += fmt::format("<{}>", element);
    open = element;
    return true;
  };
  for (const std::string& line : std::span(lines).subspan(1)) {
    if (trimmed(line).empty()) {
      enter("");
    } else if (line.starts_with("  ")) {
      enter("ul");
      html += fmt::format("<li>{}</li>\n", line_as_html(trimmed(line)));
    } else {
      const bool is_first = enter("p");
      html += (is_first ? "" : "<br>\n") + line_as_html(line);
    }
  }
  enter("");
  return html + "</body></html>\n";
}

}  // namespace almanac
