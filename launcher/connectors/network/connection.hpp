#pragma once

#include <curl/curl.h>
#include <array>
#include <memory>
#include <string>

#include "common/support/errors.hpp"
#include "launcher/connectors/network/netrc.hpp"
#include "launcher/connectors/network/network_options.hpp"
#include "launcher/connectors/network/url.hpp"

namespace almanac {

// A server's answer that is of no use, as opposed to no answer.
class Refusal : public RunError {
 public:
  Refusal(const std::string& text, bool final, bool error_page = false)
      : RunError("{}", text), is_final(final), is_error_page(error_page) {}

  bool is_final;       // The account, calendar or mailbox is gone or closed, so trying again later will not help.
  bool is_error_page;  // It is what servers give a client that they do not know.
};

inline bool is_final(const std::exception& failure) {
  const auto* refusal = dynamic_cast<const Refusal*>(&failure);
  return refusal != nullptr && refusal->is_final;
}

// An address that leads into the network that almanac runs in, which its `Permit` does not allow.
class ForbiddenHost : public Refusal {
 public:
  explicit ForbiddenHost(const Url& url);
};

// libcurl's list of strings.
class CurlList {
 public:
  void add(const std::string& line) { list_.reset(curl_slist_append(list_.release(), line.c_str())); }
  curl_slist* get() const { return list_.get(); }

 private:
  std::unique_ptr<curl_slist, void (*)(curl_slist*)> list_{nullptr, curl_slist_free_all};
};

// A libcurl handle, with what HTTP and SMTP share: trust, time limits and passwords. It keeps its connections open
// between transfers, and is for one thread.
class Connection {
 public:
  explicit Connection(const NetworkOptions& options);

  // From now on, transfers have the permit for that address of that person or room.
  void act_for(const std::string& owner, const std::string& address);

  // Forgets the last transfer's settings, and makes those for that address.
  void begin(const Url& url);
  template <class Value>
  void set(CURLoption option, Value value) {
    curl_easy_setopt(handle_.get(), option, value);
  }
  // The caller makes sure that it is safe to send them.
  void log_in(const Netrc::Entry& entry);
  // Throws ForbiddenHost.
  CURLcode perform();

  long status() const;
  // What went wrong and its cure, with no more of the address than may be shown.
  std::string failure_text(const Url& url, CURLcode code) const;
  std::string password_advice(const Url& url, bool had_one) const;
  // With an empty login, the first that there is for the host.
  std::optional<Netrc::Entry> password_for(const std::string& host, const std::string& login) const;
  const NetworkOptions& options() const { return options_; }
  CURL* handle() const { return handle_.get(); }

 private:
  void refuse_private_addresses();

  NetworkOptions options_;
  Permit permit_;
  Url url_;
  bool was_forbidden_ = false;
  Netrc netrc_;
  std::unique_ptr<CURL, void (*)(CURL*)> handle_;
};

}  // namespace almanac
