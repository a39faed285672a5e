#include "launcher/connectors/network/connection.hpp"

#include <netdb.h>
#include "common/support/text.hpp"
#include "launcher/connectors/network/public_addresses.hpp"

namespace almanac {
Connection::Connection(const NetworkOptions& options)
    : options_(options),
      permit_{.is_trusted = !options.permit},
      netrc_(options.netrc),
      handle_(curl_easy_init(), curl_easy_cleanup) {
  if (!handle_) throw RunError("libcurl could not be started.");
}

ForbiddenHost::ForbiddenHost(const Url& url)
    : Refusal(fmt::format("{} is on a private network, which almanac does not reach for members. Ask an administrator "
                          "to add {}:{} to `allowed_hosts`.",
                          url.shown(), printable(url.host), url.port),
              true) {}

void Connection::act_for(const std::string& owner, const std::string& address) {
  if (options_.permit) permit_ = options_.permit(owner, address);
}

// The check is on the address that is really connected to, so no answer of a name server can get round it.
void Connection::refuse_private_addresses() {
  const curl_opensocket_callback open = [](void* self, curlsocktype /*purpose*/,
                                           curl_sockaddr* target) -> curl_socket_t {
    std::array<char, NI_MAXHOST> ip{};
    ::getnameinfo(&target->addr, target->addrlen, ip.data(), ip.size(), nullptr, 0, NI_NUMERICHOST);
    if (is_public_ip(ip.data())) return ::socket(target->family, target->socktype | SOCK_CLOEXEC, target->protocol);
    static_cast<Connection*>(self)->was_forbidden_ = true;
    return CURL_SOCKET_BAD;
  };
  // A connection that is still open from a trusted transfer is not opened again.
  // NOLINTNEXTLINE(readability-non-const-parameter): libcurl's type.
  const curl_prereq_callback reuse = [](void* self, char* ip, char* /*own_ip*/, int /*port*/, int /*own_port*/) {
    if (is_public_ip(ip)) return CURL_PREREQFUNC_OK;
    static_cast<Connection*>(self)->was_forbidden_ = true;
    return CURL_PREREQFUNC_ABORT;
  };
  set(CURLOPT_OPENSOCKETFUNCTION, open);
  set(CURLOPT_OPENSOCKETDATA, this);
  set(CURLOPT_PREREQFUNCTION, reuse);
  set(CURLOPT_PREREQDATA, this);
  set(CURLOPT_PROXY, "");  // A proxy would connect in our place.
}

CURLcode Connection::perform() {
  was_forbidden_ = false;
  const CURLcode code = options_.stop.stop_requested() ? CURLE_ABORTED_BY_CALLBACK : curl_easy_perform(handle_.get());
  if (code != CURLE_OK && was_forbidden_) throw ForbiddenHost(url_);
  return code;
}

std::optional<Netrc::Entry> Connection::password_for(const std::string& host, const std::string& login) const {
  const auto own = std::ranges::find_if(permit_.passwords, [&](const Netrc::Entry& entry) {
    return entry.host == host && (login.empty() || entry.login == login);
  });
  if (own != permit_.passwords.end()) return *own;
  return permit_.is_trusted ? netrc_.find(host, login) : std::nullopt;
}

void Connection::begin(const Url& url) {
  curl_easy_reset(handle_.get());
  set(CURLOPT_URL, url.text.c_str());
  set(CURLOPT_PROTOCOLS_STR, url.scheme.c_str());
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_TIMEOUT_MS, static_cast<long>(1000 * options_.timeout_seconds));
  if (url.is_loopback()) set(CURLOPT_PROXY, "");  // Or a password in the clear would leave the machine after all.
  url_ = url;
  if (!permit_.is_trusted && !names_host_of(permit_.allowed_hosts, url)) refuse_private_addresses();
  const curl_xferinfo_callback should_stop = [](void* stop, curl_off_t, curl_off_t, curl_off_t, curl_off_t) {
    return static_cast<int>(static_cast<std::stop_token*>(stop)->stop_requested());
  };
  set(CURLOPT_XFERINFOFUNCTION, should_stop);
  set(CURLOPT_XFERINFODATA, &options_.stop);
  set(CURLOPT_NOPROGRESS, 0L);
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
  if (!permit_.is_trusted || !permit_.passwords.empty())
    return fmt::format(
        "{} {}. Enter the address again with its login and password; many providers want an app password.", url.shown(),
        had_one ? "refused the password" : "wants a password");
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
