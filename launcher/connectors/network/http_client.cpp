#include "launcher/connectors/network/http_client.hpp"

#include <chrono>
#include <condition_variable>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::size_t kLargestAnswer = std::size_t{128} << 20U;
constexpr int kMostRedirects = 8;
constexpr int kMostAttempts = 3;
constexpr curl_off_t kLongestWait = 120;  // In seconds.
constexpr const char* kBrowserAgent =
    "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/139.0.0.0 Safari/537.36 almanac";

std::size_t take_bytes(char* bytes, std::size_t /*one*/, std::size_t size, void* target) {
  std::string& body = *static_cast<std::string*>(target);
  if (body.size() + size > kLargestAnswer) return 0;
  body.append(bytes, size);
  return size;
}

void pause(std::chrono::milliseconds time, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, stop, time, [] { return false; });
}

bool may_pass(CURLcode code, long status) {
  if (code != CURLE_OK)
    return code == CURLE_PARTIAL_FILE || code == CURLE_RECV_ERROR || code == CURLE_GOT_NOTHING ||
           code == CURLE_SEND_ERROR;
  return status == 429 || status == 500 || (status >= 502 && status <= 504);
}

}  // namespace

bool HttpResponse::is_web_page() const {
  const std::string head = lower_case(trimmed(body).substr(0, 1000));
  return head.starts_with('<') &&
         (head.find("<html") != std::string::npos || head.find("<!doctype html") != std::string::npos);
}

void HttpResponse::fail() const {
  const auto refusal = [&](const std::string& what, bool is_final) {
    return Refusal(url.shown() + ' ' + what, is_final, status == 500 || was_redirected || (is_ok() && is_web_page()));
  };
  if (is_ok() && is_web_page())
    throw refusal("answered with a web page, such as a login page. Give an address that needs no browser.", false);
  if (status == 404 || status == 410)
    throw refusal(
        fmt::format("has nothing at this address (status {}). Check it; a secret address may have been reset.", status),
        true);
  if (status == 403)
    throw refusal("does not allow this (status 403). Check the login, and with whom the calendar is shared.", true);
  if (status == 429 || status >= 500)
    throw refusal(fmt::format("is overloaded or failing (status {}). Try again later.", status), false);
  throw refusal(fmt::format("gave an answer that almanac cannot use (status {}). Check the address.", status), false);
}

HttpResponse HttpClient::send(HttpRequest request) {
  const std::string first_host = request.url.host;
  for (int redirects = 0; redirects <= kMostRedirects; ++redirects) {
    const Url& url = request.url;
    std::optional<Netrc::Entry> password = connection_.password_for(url.host, url.login);
    if (!password && url.host != first_host) password = connection_.password_for(url.host, "");
    const bool is_safe = url.scheme == "https" || url.is_loopback();
    if (!is_safe) password.reset();
    HttpResponse response = send_patiently(request, password);
    response.was_redirected = redirects > 0;
    if (response.status == 401 && password && lower_case(header("WWW-Authenticate")).starts_with("digest") &&
        std::exchange(digest_host_, url.host) != url.host)
      continue;
    if (response.status == 401 && !is_safe)
      throw RunError("{} wants a password, which is never sent in the clear. Use https.", url.shown());
    if (response.status == 401)
      throw Refusal(connection_.password_advice(url, password.has_value()), password.has_value());
    if (response.status / 100 != 3 || header("Location").empty()) return response;
    request.url = url.followed(header("Location"));
  }
  throw Refusal(request.url.shown() + " redirects in a loop. Check the address.", false, true);
}

HttpResponse HttpClient::send_patiently(const HttpRequest& request, const std::optional<Netrc::Entry>& password) {
  for (int attempt = 1;; ++attempt) {
    HttpResponse response{request.url};
    const CURLcode code = send_once(request, password, response);
    curl_off_t wait = 0;
    curl_easy_getinfo(connection_.handle(), CURLINFO_RETRY_AFTER, &wait);
    if (attempt < kMostAttempts && may_pass(code, response.status) && wait <= kLongestWait) {
      pause(std::max<std::chrono::milliseconds>(std::chrono::seconds(wait), attempt * std::chrono::milliseconds(500)),
            connection_.options().stop);
      continue;
    }
    if (code == CURLE_WRITE_ERROR)
      throw RunError("the answer of {} is larger than the limit of {} MiB. Publish fewer years.", request.url.shown(),
                     kLargestAnswer >> 20U);
    if (code != CURLE_OK) throw RunError("{}", connection_.failure_text(request.url, code));
    if (may_pass(code, response.status)) response.fail();
    return response;
  }
}

CURLcode HttpClient::send_once(const HttpRequest& request, const std::optional<Netrc::Entry>& password,
                               HttpResponse& response) {
  connection_.begin(request.url);
  if (password) connection_.log_in(*password);
  connection_.set(CURLOPT_HTTPAUTH, request.url.host == digest_host_ ? CURLAUTH_DIGEST : CURLAUTH_BASIC);
  connection_.set(CURLOPT_USERAGENT, poses_as_browser_ ? kBrowserAgent : "almanac");
  connection_.set(CURLOPT_ACCEPT_ENCODING, "");
  if (!request.body.empty()) {
    connection_.set(CURLOPT_POSTFIELDS, request.body.data());
    connection_.set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body.size()));
  }
  connection_.set(CURLOPT_CUSTOMREQUEST, request.method.c_str());
  CurlList headers;
  headers.add("Expect:");
  for (const std::string& line : request.headers) {
    // An ETag from a server's XML must not bring headers of its own.
    if (line.find_first_of("\r\n") != std::string::npos) HttpResponse{request.url, 207}.fail();
    headers.add(line);
  }
  connection_.set(CURLOPT_HTTPHEADER, headers.get());
  connection_.set(CURLOPT_WRITEFUNCTION, take_bytes);
  connection_.set(CURLOPT_WRITEDATA, &response.body);
  const CURLcode code = connection_.perform();
  response.status = connection_.status();
  response.etag = header("ETag");
  response.last_modified = header("Last-Modified");
  return code;
}

std::string HttpClient::header(const char* name) const {
  curl_header* found = nullptr;
  return curl_easy_header(connection_.handle(), name, 0, CURLH_HEADER, -1, &found) == CURLHE_OK ? found->value : "";
}

}  // namespace almanac
