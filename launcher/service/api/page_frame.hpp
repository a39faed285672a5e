#pragma once

#include "launcher/service/http/messages.hpp"

namespace almanac::service {

// The HTML that the service sends. In both functions, `content` is HTML and `heading` is text.

// A page with no script.
Reply plain_page(int status, const std::string& heading, const std::string& content);

// The page in which the script of pages/ runs. Without scripts, and in a build without the pages, it is that plain
// page.
Reply scripted_page(const std::string& heading, const std::string& content);

// One file of the pages' bundle. Throws a Rejection if there is none.
Reply page_file(const std::string& name, bool takes_gzip);

std::string as_html(std::string_view text);

}  // namespace almanac::service
