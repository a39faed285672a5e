#pragma once

#include <map>
#include <string>

#include "launcher/live/deliveries.hpp"

namespace almanac {

// What has been delivered to one recipient. It lies in the folder of results, and outlasts every new schedule there.
//
// Invariant: a parcel is entered as begun before anything is sent, and gets its digest only once it has arrived. So
// after a crash the next run sends it again, or its cancellation, and nothing is skipped.
class Ledger {
 public:
  // Another way of delivery, or another mailbox or calendar, starts with an empty one.
  Ledger(const Path& results, Recipient recipient);

  // Everyone who has one.
  static std::vector<Recipient> recipients_in(const Path& results);

  bool may_have(const std::string& uid) const { return digests_.contains(uid); }
  bool has_had(const std::string& uid) const { return may_have(uid) && !digests_.at(uid).empty(); }
  bool has(const std::string& uid, const std::string& digest) const {
    return may_have(uid) && digests_.at(uid) == digest;
  }
  // What was delivered before stays known, but is no longer sure to be what they have.
  void note_begun(const std::string& uid) { digests_[uid] = has_had(uid) ? "?" : ""; }
  void note_delivered(const std::string& uid, const std::string& digest) { digests_[uid] = digest; }
  // Returns whether it was there.
  bool forget(const std::string& uid) { return digests_.erase(uid) > 0; }
  void save() const;

 private:
  Path file_;
  Recipient recipient_;
  std::map<std::string, std::string> digests_;  // By UID.
};

}  // namespace almanac
