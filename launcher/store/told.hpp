#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "common/model/note.hpp"
#include "common/model/previous.hpp"
#include "common/support/files.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

// What bulletins have told one mailbox, or have passed over as not worth a mail. It is kept by address, so a new name
// changes nothing.
//
// Invariant: it is saved only once the mail has been taken, so after a crash that mail is sent again, and nothing is
// skipped.
struct Told {
  struct Meetings {
    bool operator==(const Meetings&) const = default;

    std::map<InviteKey, Invite> to_come;      // With only their titles, times and places.
    std::map<std::string, Day> last_periods;  // By a series' UID: how far it had been planned. Later dates are no news.
  };

  bool operator==(const Told&) const = default;

  std::string address;               // In lower case.
  std::optional<Meetings> meetings;  // Unset if its reader does not hear of changes.
  std::set<std::string> notes;       // The keys of those that were still in the record.
  std::vector<Note> owed;            // Replies whose mail has failed. The next record no longer has them.
};

Told parse_told(SourceText source);
Told read_told(const Path& file);
std::string told_to_json(const Told& told);

}  // namespace almanac
