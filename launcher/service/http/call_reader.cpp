#include "launcher/service/http/call_reader.hpp"

// clang-format off
#include "common/runtime/zmq/asio.hpp"
// clang-format on

#include <fmt/format.h>

#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>

#include "common/support/text.hpp"

namespace almanac::service {
namespace {

namespace http = boost::beast::http;

Reply refusal_for(const boost::beast::error_code& error) {
  if (error == http::error::header_limit)
    return Reply::problem(
        431, fmt::format("The address and the headers may have up to {} KiB.", CallReader::kLargestHeader >> 10U));
  if (error == http::error::body_limit)
    return Reply::problem(413, fmt::format("The body may have up to {} KiB.", CallReader::kLargestBody >> 10U));
  return Reply::problem(
      400,
      fmt::format("This is not an HTTP/1.1 request ({}). For HTTPS, go through the reverse proxy.", error.message()));
}

HttpCall call_from(http::request<http::string_body> message) {
  const std::string target(message.target());
  const std::size_t mark = std::min(target.find('?'), target.size());
  HttpCall call{std::string(message.method_string()),
                target.substr(0, mark),
                target.substr(std::min(mark + 1, target.size())),
                {},
                std::move(message.body()),
                message.keep_alive()};
  for (const auto& field : message) {
    const std::string name = lower_case(std::string(field.name_string()));
    std::string& value = call.headers[name];
    value += (value.empty() ? "" : name == "cookie" ? "; " : ", ") + std::string(field.value());
  }
  return call;
}

}  // namespace

struct CallReader::Parser : http::request_parser<http::string_body> {
  Parser() {
    header_limit(kLargestHeader);
    body_limit(kLargestBody);
  }

  std::size_t header_bytes = 0;
};

CallReader::CallReader() = default;
CallReader::~CallReader() = default;

CallReader::Step CallReader::next() {
  Step step;
  while (!unread_.empty()) {
    if (!parser_) parser_ = std::make_unique<Parser>();
    const bool had_its_header = parser_->is_header_done();
    boost::beast::error_code error;
    const std::size_t used = parser_->put(asio::buffer(unread_), error);
    unread_.erase(0, used);
    // Beast counts its limit anew for each piece that it is given.
    if (!had_its_header && (parser_->header_bytes += used) > kLargestHeader) error = http::error::header_limit;
    if (error == http::error::need_more) break;
    if (error) return {.refusal = refusal_for(error)};
    // This version of Beast reads chunks loosely, and a proxy might read them otherwise.
    if (parser_->get().count(http::field::transfer_encoding) > 0)
      return {.refusal = Reply::problem(411, "Send the body with a Content-Length, and without Transfer-Encoding.")};
    if (parser_->is_done()) return {call_from(std::exchange(parser_, nullptr)->release())};
    if (!had_its_header && parser_->is_header_done())
      step.expects_continue = parser_->get().count(http::field::expect) > 0;
  }
  return step;
}

}  // namespace almanac::service
