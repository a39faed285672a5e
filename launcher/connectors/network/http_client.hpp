#pragma once

#include <optional>
#include <string>
#include <vector>

#include "launcher/connectors/network/connection.hpp"

namespace almanac {

struct HttpRequest {
  std::string method = "GET";
  Url url;
  std::vector<std::string> headers;
  std::string body;
};

struct HttpResponse {
  bool is_ok() const { return status / 100 == 2; }
  bool is_web_page() const;
  // Throws Refusal with what that status means for the user.
  [[noreturn]] void fail() const;

  Url url;  // After redirects.
  long status = 0;
  std::string body;
  std::string etag;
  std::string last_modified;
  bool was_redirected = false;
};

// Follows redirects itself, so that each host gets only its own password. A server that is overloaded or breaks off is
// asked again, as late as it wishes. Every answer is bounded in size and time.
class HttpClient {
 public:
  explicit HttpClient(const NetworkOptions& options) : connection_(options) {}

  // Throws RunError if there is no whole answer, or a password is lacking or wrong.
  HttpResponse send(HttpRequest request);
  // As in `Connection`.
  void act_for(const std::string& owner, const std::string& address) { connection_.act_for(owner, address); }

  // The User-Agent then looks like a browser's, though it still names almanac.
  void pose_as_browser(bool poses) { poses_as_browser_ = poses; }

 private:
  HttpResponse send_patiently(const HttpRequest& request, const std::optional<Netrc::Entry>& password);
  CURLcode send_once(const HttpRequest& request, const std::optional<Netrc::Entry>& password, HttpResponse& response);
  std::string header(const char* name) const;

  Connection connection_;
  std::string digest_host_;  // One that has asked for Digest authentication.
  bool poses_as_browser_ = false;
};

}  // namespace almanac
