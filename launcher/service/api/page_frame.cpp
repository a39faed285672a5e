#include "launcher/service/api/page_frame.hpp"

#include <fmt/format.h>

#include "common/support/text.hpp"
#include "launcher/connectors/mail/html.hpp"
#include "launcher/service/embedded/embedded_files.hpp"
#include "launcher/service/organisation/rejection.hpp"

namespace almanac::service {
namespace {

constexpr const char* kPolicyOfAllPages =
    "default-src 'none'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'; ";

// Trusted Types, with no policy, leave a script no way to turn text into markup.
constexpr const char* kPolicyWithTheBundle =
    "script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; require-trusted-types-for 'script'; "
    "trusted-types 'none'";

constexpr const char* kStyleWithoutTheBundle =
    "<style>:root{color-scheme:light dark}body{font:1.1rem/1.5 system-ui,sans-serif;max-width:26rem;margin:10vh "
    "auto;padding:0 1rem}"
    "label,input{display:block;width:100%;box-sizing:border-box}label{margin:1rem "
    "0}input,button{font:inherit;padding:.5rem}button{padding:.5rem 1.5rem}</style>";

// The bundle has one file of each kind.
std::string_view name_of_file(std::string_view ending) {
  return std::ranges::find_if(page_files(), [&](const EmbeddedFile& file) { return file.name.ends_with(ending); })
      ->name;
}

std::string plain_body(const std::string& heading, const std::string& content) {
  return fmt::format("<main class=\"door plain\"><h1>{}</h1>\n{}</main>", as_html(heading), content);
}

Reply framed(int status, const std::string& title, const std::string& body) {
  const bool has_a_bundle = !page_files().empty();
  const std::string head =
      has_a_bundle ? fmt::format(R"(<link rel="icon" href="/assets/{}"><link rel="stylesheet" href="/assets/{}">)",
                                 name_of_file(".svg"), name_of_file(".css"))
                   : kStyleWithoutTheBundle;
  return {
      status,
      "text/html; charset=utf-8",
      fmt::format(
          "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
          "content=\"width=device-width, initial-scale=1\">"
          "<meta name=\"color-scheme\" content=\"light dark\"><title>{}</title>{}</head>\n<body>{}</body></html>\n",
          as_html(title), head, body),
      {{"Content-Security-Policy",
        fmt::format("{}{}", kPolicyOfAllPages, has_a_bundle ? kPolicyWithTheBundle : "style-src 'unsafe-inline'")}}};
}

}  // namespace

std::string as_html(std::string_view text) { return html_escaped(printable(text)); }

Reply plain_page(int status, const std::string& heading, const std::string& content) {
  return framed(status, heading, plain_body(heading, content));
}

Reply scripted_page(const std::string& heading, const std::string& content) {
  if (page_files().empty()) return plain_page(200, heading, content);
  return framed(
      200, heading,
      fmt::format(R"(<noscript>{}</noscript><div id="pages"></div><script type="module" src="/assets/{}"></script>)",
                  plain_body(heading, content), name_of_file(".js")));
}

Reply page_file(const std::string& name, bool takes_gzip) {
  static const std::map<std::string, const char*> types{
      {"js", "text/javascript"}, {"css", "text/css"}, {"svg", "image/svg+xml"}, {"txt", "text/plain"}};
  const auto file = std::ranges::find(page_files(), takes_gzip ? name + ".gz" : name, &EmbeddedFile::name);
  const auto type = types.find(name.substr(name.rfind('.') + 1));
  if (file == page_files().end() || type == types.end())
    throw Rejection(404, "There is no such file. Load the page again.");
  // A file's name holds a hash of its content, except for that of the licences.
  Reply reply{200,
              fmt::format("{}; charset=utf-8", type->second),
              std::string(file->bytes),
              {{"Vary", "Accept-Encoding"}},
              type->first != "txt"};
  if (takes_gzip) reply.headers.emplace_back("Content-Encoding", "gzip");
  return reply;
}

}  // namespace almanac::service
