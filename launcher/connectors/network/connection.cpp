#include "launcher/connectors/network/connection.hpp"

#include "common/support/text.hpp"

namespace almanac {
Connection::Connection(const NetworkOptions& options)
    : options_(options), netrc_(options.netrc), handle_(curl_easy_init(), curl_easy_cleanup) {
  if (!handle_) throw RunError("libcurl could not be started.");
}

void Connection::begin(const Url& url) {
  curl_easy_reset(handle_.get());
  set(CURLOPT_URL, url.text.c_str());
  set(CURLOPT_PROTOCOLS_STR, url.scheme.c_str());
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_TIMEOUT_MS, static_cast<long>(1000 * options_.timeout_seconds));
  if (url.is_loopback()) set(CURLOPT_PROXY, "");  // Or a password in the clear would leave the machine after all.
  if (options_.ca_file.empty()) return;
  set(CURLOPT_CAINFO, options_.ca_file.c_str());
  set(CURLOPT_CAPATH, static_cast<const char*>(nullptr));
}

void Connection::log_in(const Netrc::Entry& entry) {
  set(CURLOPT_USERNAME, entry.login.c_str());
  set(CURLOPT_PASSWORD, entry.password.c_str());
}

long Connection::status() const {
  long status = 0;
  curl_easy_getinfo(handle_.get(), CURLINFO_RESPONSE_CODE, &status);
  return status;
}

// libcurl's own details may quote the address.
std::string Connection::failure_text(const Url& url, CURLcode code) const {
  switch (code) {
    case CURLE_PEER_FAILED_VERIFICATION:
      return fmt::format(
          "the certificate of {} is not trusted, or is for another host. If it is your own, give it with --ca-file.",
          url.shown());
    case CURLE_SSL_CACERT_BADFILE:
      return fmt::format("{} holds no certificates that can be read. Give --ca-file a PEM file.",
                         shown(options_.ca_file));
    case CURLE_OPERATION_TIMEDOUT:
      return fmt::format("{} did not answer in full within {:g} s. Try again later, or raise --network-timeout.",
                         url.shown(), options_.timeout_seconds);
    case CURLE_PARTIAL_FILE:
    case CURLE_RECV_ERROR:
    case CURLE_GOT_NOTHING:
      return fmt::format("the answer of {} was cut off. Try again later.", url.shown());
    default:
      return fmt::format("{} could not be reached: {}. Check the address, or try again later.", url.shown(),
                         curl_easy_strerror(code));
  }
}

std::string Connection::password_advice(const Url& url, bool had_one) const {
  if (had_one && url.login.empty())
    return fmt::format("{} refused the first login that {} has for it. Put the right one before an @ in the address.",
                       url.shown(), netrc_.name());
  if (had_one)
    return fmt::format("{} refused the password. Correct it in {}; many providers want an app password.", url.shown(),
                       netrc_.name());
  return fmt::format("{} wants a password. Add `machine {} login {} password SECRET` to {}.", url.shown(),
                     printable(url.host), url.login.empty() ? "NAME" : printable(url.login), netrc_.name());
}

}  // namespace almanac
