#include "launcher/connectors/network/url.hpp"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <memory>

#include "common/support/addresses.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// Nothing if libcurl refuses either.
std::optional<Url> resolved(const std::string& base, const std::string& reference) {
  const std::unique_ptr<CURLU, void (*)(CURLU*)> handle(curl_url(), curl_url_cleanup);
  for (const std::string& step : {base, reference}) {
    if (!step.empty() && curl_url_set(handle.get(), CURLUPART_URL, replaced(step, " ", "%20").c_str(), 0) != CURLUE_OK)
      return std::nullopt;
  }
  const auto part = [&](CURLUPart which, unsigned flags) {
    char* found = nullptr;
    std::string text = curl_url_get(handle.get(), which, &found, flags) == CURLUE_OK ? found : "";
    curl_free(found);
    return text;
  };
  Url url{.scheme = part(CURLUPART_SCHEME, 0),
          .login = part(CURLUPART_USER, CURLU_URLDECODE),
          .host = lower_case(part(CURLUPART_HOST, 0)),
          .port = part(CURLUPART_PORT, CURLU_DEFAULT_PORT),
          .path = part(CURLUPART_PATH, CURLU_URLDECODE)};
  for (const CURLUPart secret : {CURLUPART_USER, CURLUPART_PASSWORD, CURLUPART_FRAGMENT})
    curl_url_set(handle.get(), secret, nullptr, 0);
  url.text = part(CURLUPART_URL, 0);
  return url;
}

}  // namespace

Url Url::parse(const std::string& address) {
  std::string text = lower_case(address).starts_with("webcal") ? "https" + address.substr(address.find(':')) : address;
  // A login is often an e-mail address, whose @ nobody thinks of escaping.
  const std::size_t at = text.find('@');
  if (const std::size_t last = text.rfind('@', text.find('/', text.find("//") + 2));
      last != std::string::npos && at < last)
    text.replace(at, 1, "%40");
  const std::optional<Url> url = resolved(text, "");
  if (!url) throw RunError("{} is no valid address. Copy it again.", shown_address(address));
  return *url;
}

Url Url::followed(const std::string& reference) const {
  std::optional<Url> url = resolved(text, reference);
  if (!url || (url->scheme != "https" && url->scheme != "http"))
    throw RunError("{} points to an address that is not HTTP or HTTPS, which is not followed. Check the address.",
                   shown());
  if ((scheme == "https" && url->scheme != "https") || (url->is_loopback() && !is_loopback()))
    throw RunError("{} points to {}, which is not followed, since it is less safe. Check the address.", shown(),
                   url->shown());
  url->login = login;
  return *url;
}

bool Url::is_loopback() const {
  constexpr std::uint32_t kLoopbackNetwork = 127;
  in_addr number{};
  return host == "localhost" || host == "[::1]" ||
         (::inet_pton(AF_INET, host.c_str(), &number) == 1 && ntohl(number.s_addr) >> 24U == kLoopbackNetwork);
}

std::string Url::shown() const { return shown_address(text); }

}  // namespace almanac
