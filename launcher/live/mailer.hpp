#pragma once

#include <string>

#include "common/model/plan_facts.hpp"
#include "launcher/live/connection.hpp"
#include "launcher/live/parcel.hpp"

namespace almanac {

// A mail server that is of no use for any further message.
class MailServerFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Sends invitations by mail (RFC 6047), one to each person.
class Mailer {
 public:
  Mailer(const NetworkOptions& options, const std::string& server, Contact organizer)
      : connection_(options), server_(Url::parse(server)), organizer_(std::move(organizer)) {}

  // `zone` is the reader's. Throws RunError if this message is refused, or else MailServerFailure.
  void send(const Parcel& parcel, const Contact& reader, const Zone& zone, bool is_update);

 private:
  bool prepare();

  Connection connection_;
  Url server_;
  Contact organizer_;
};

}  // namespace almanac
