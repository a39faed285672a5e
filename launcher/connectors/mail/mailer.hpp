#pragma once

#include <string>

#include "common/model/plan_facts.hpp"
#include "launcher/connectors/network/connection.hpp"

namespace almanac {

// A mail server that is of no use for any further message.
class MailServerFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Mail {
  Contact reader;
  std::string heading;  // The subject is "heading: title".
  std::string title;
  std::string text;    // It is sent as it is, and as HTML: see html.hpp.
  std::string method;  // The calendar's, if this is an invitation. Without one, a calendar is attached as a file.
  std::string calendar;
};

// What keeps any mail from being sent, and the cure. Empty if nothing does.
std::string lack_for_mail(const std::string& server, const Contact& organizer);

// Sends invitations (RFC 6047) and other mail, each to one person.
class Mailer {
 public:
  Mailer(const NetworkOptions& options, const std::string& server, Contact organizer)
      : connection_(options), server_(Url::parse(server)), organizer_(std::move(organizer)) {}

  // Throws RunError if this message is refused, or else MailServerFailure.
  void send(const Mail& mail);
  // After a failure: the message was sent off, and the server did not say whether it took it.
  bool may_have_arrived() const { return may_have_arrived_; }

 private:
  bool prepare();
  [[noreturn]] void fail(CURLcode code, const Contact& reader, bool has_password);

  Connection connection_;
  Url server_;
  Contact organizer_;
  bool may_have_arrived_ = false;
};

}  // namespace almanac
