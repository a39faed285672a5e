#pragma once

#include <optional>
#include <vector>

#include "launcher/connectors/bulletins/news.hpp"
#include "launcher/connectors/mail/mailer.hpp"

namespace almanac {

// The one mail in which a delivery tells someone what they should know besides their invitations.
struct Bulletin {
  bool is_empty() const { return news.empty() && notes.empty(); }

  Recipient reader;  // With `deliver: summary`, it lists all their times, and has them as a file.
  bool is_for_the_organizer = false;
  bool is_the_first = false;  // The reader has known of no meeting so far.
  std::vector<News> news;
  std::vector<Note> notes;
};

// On the reader's clock.
Mail mail_for(const Bulletin& bulletin, const Outgoing& outgoing);

}  // namespace almanac
